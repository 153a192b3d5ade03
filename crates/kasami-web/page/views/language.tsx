// What the language is like, its first words, and the faults and classes of the grammar.

import { Fragment } from "preact";
import { useState } from "preact/hooks";
import type { Facts } from "../engine/protocol";
import { useJob } from "../engine/use-job";
import { Finding } from "../parts/controls";
import { format, jsonFormat, jsonLines, resultOf, sheetFormats } from "../parts/formats";
import { Outcome } from "../parts/outcome";
import { SaveMenu } from "../parts/save-menu";
import { grid, Table } from "../parts/sheet";
import { counted, oneLine, Prose, shortened, spelled } from "../parts/text";
import { testing } from "../work/work";
import type { ViewProps } from "./view";

const FEW_WORDS = 20;
const MANY_WORDS = 200;
const LONGEST_COUNTED = 10;
const COUNTING_STEPS = 100_000_000;

export function Language({ work, update, input, reading }: ViewProps) {
  const [most, setMost] = useState(FEW_WORDS);
  const isGrammar = reading.kind === "grammar";
  const plain = useJob("check", { input, sets: false });
  // The classes can take much longer, so the rest does not wait for them.
  const classed = useJob("check", isGrammar ? { input, sets: true, brief: true } : null);
  const words = useJob("words", { input, most });
  const counts = useJob(
    "count",
    { input, longest: LONGEST_COUNTED },
    { limits: { steps: COUNTING_STEPS } },
  );
  const facts = (!classed.busy && classed.result?.answer) || plain.result?.answer;
  const allFacts = async () =>
    jsonLines((await resultOf("check", { input, sets: isGrammar })).answer);
  const isEmpty = facts?.empty;
  const rows = facts && (isGrammar ? grammarRows(facts) : automatonRows(facts));

  return (
    <>
      <Outcome of={plain}>
        {({ answer }) => <Size facts={answer} spaced={reading.spaced} />}
      </Outcome>
      {!isEmpty && (
        <Outcome of={words}>
          {({ answer, shown }) => (
            <section class="part">
              <header class="bar">
                <h3>Shortest words</h3>
                <SaveMenu
                  what="the words"
                  name="words"
                  formats={[
                    format("Text", "txt", () => shown.map((word) => `${word || "ε"}\n`).join("")),
                    jsonFormat(...answer),
                  ]}
                />
              </header>
              <div class="chips">
                {shown.map((word, index) => (
                  <button
                    key={index}
                    type="button"
                    class="word"
                    title="Show its tree"
                    onClick={() => update(testing(work, word))}
                  >
                    {shortened(oneLine(word), 80)}
                  </button>
                ))}
                {shown.length === FEW_WORDS && most === FEW_WORDS && (
                  <button type="button" class="plain" onClick={() => setMost(MANY_WORDS)}>
                    More…
                  </button>
                )}
              </div>
            </section>
          )}
        </Outcome>
      )}
      {!isEmpty && (
        <Outcome of={counts}>
          {({ answer }) => {
            const table = grid(
              ["length", ...answer.map((each) => String(each.length))],
              (isGrammar ? (["words", "trees"] as const) : (["words"] as const)).map((what) => [
                what,
                ...answer.map((each) => each[what].replace("infinite", "∞")),
              ]),
            );
            return (
              <section class="part">
                <header class="bar">
                  <h3>How many of each length</h3>
                  <SaveMenu
                    what="the counts"
                    name="counts"
                    formats={[...sheetFormats(() => [table]), jsonFormat(...answer)]}
                  />
                </header>
                <Table grid={table} ruled />
              </section>
            );
          }}
        </Outcome>
      )}
      {rows && rows.length > 0 && (
        <section class="part" aria-busy={classed.busy}>
          <header class="bar">
            <h3>{isGrammar ? "The grammar" : "The automaton"}</h3>
            <SaveMenu
              what="the facts"
              name="facts"
              formats={[...sheetFormats(() => [grid([], rows)]), format("JSON", "json", allFacts)]}
            />
          </header>
          <dl class="facts">
            {rows.map(([label, value]) => (
              <Fragment key={label}>
                <dt>{label}</dt>
                <dd>
                  <Prose text={value} />
                </dd>
              </Fragment>
            ))}
          </dl>
        </section>
      )}
    </>
  );
}

function Size({
  facts: { empty, finite, start, pumping },
  spaced,
}: {
  facts: Facts;
  spaced: boolean;
}) {
  if (empty) {
    return (
      <Finding tone="no" title="The language is empty">
        <p>
          No word is derived from <code>{start}</code>.
        </p>
      </Finding>
    );
  }
  const isPumped = (part: string) => part === "v" || part === "y";
  const parts = (["u", "v", "x", "y", "z"] as const).filter((part) => pumping?.[part].length);
  return (
    <Finding tone="open" title={`The language is ${finite ? "finite" : "infinite"}`}>
      {pumping && (
        <p>
          For every <i>n</i> ≥ 0, it has the word{" "}
          <span class="pumping">
            {parts.map((part) => (
              <span key={part} class={isPumped(part) && pumping[part].length > 1 ? "group" : ""}>
                <code>{shortened(spelled(pumping[part], spaced), 200)}</code>
                {isPumped(part) && <sup>n</sup>}
              </span>
            ))}
          </span>
        </p>
      )}
    </Finding>
  );
}

type Row = [label: string, value: string];

function names(all: string[]): string {
  const shown = all.slice(0, 30).map((name) => `\`${name}\``);
  return (
    shown.join(" ") + (all.length > shown.length ? ` and ${all.length - shown.length} more` : "") ||
    "none"
  );
}

const FORMS: Record<string, string> = {
  cnf: "Chomsky normal form",
  "cnf-classic": "Chomsky normal form",
  gnf: "Greibach normal form",
};

function grammarRows(facts: Facts): Row[] {
  const forms = new Set(facts.forms.map((form) => FORMS[form] ?? form));
  const rows: Row[] = [
    ["Nullable", names(facts.nullable)],
    ["Derive no word", names(facts.unproductive)],
    ["Unreachable", names(facts.unreachable)],
    ["Left-recursive", names(facts.left_recursive)],
    ["In unit cycles", names(facts.unit_cycles.flat())],
    ["Special forms", [...forms].join(", ") || "none"],
  ];
  if (facts.ll_k === undefined) return rows;
  const classes = {
    "LR(0)": facts.lr0,
    "SLR(1)": facts.slr1,
    "LALR(1)": facts.lalr1,
    "LR(1)": facts.lr1,
  };
  const narrowest = Object.entries(classes).find(([, holds]) => holds)?.[0];
  const notLl = facts.ll_k_unknown ? "not LL(1)" : "not LL(1), LL(2) or LL(3)";
  return [
    ...rows,
    ["Top-down", facts.ll_k ? `LL(${facts.ll_k})` : notLl],
    ["Bottom-up", narrowest ?? (facts.lr1 === false ? "not LR(1)" : "too large to tell")],
  ];
}

function automatonRows({ automaton }: Facts): Row[] {
  if (!automaton) return [];
  const { kind, states, transitions, choice, gap, minimal, minimal_states: least } = automaton;
  const yesUnless = (objection?: string) => (objection ? `no: ${objection}` : "yes");
  const rows: Row[] = [
    [
      "Kind",
      `${kind.toUpperCase()} with ${counted(states, "state")} and ${counted(transitions, "transition")}`,
    ],
    ["Deterministic", yesUnless(choice)],
    ["Unreachable", names(automaton.unreachable)],
  ];
  if (minimal === undefined) return rows;
  const size =
    least === undefined ? "" : `: the minimal DFA has ${counted(least, "state")}, without a trap`;
  return [...rows, ["Complete", yesUnless(gap)], ["Minimal", minimal ? "yes" : `no${size}`]];
}
