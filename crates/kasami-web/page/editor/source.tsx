// An editor, how its text was read, and what is wrong with it.

import type { EditorView } from "@codemirror/view";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Diagnostic, Input, Reading } from "../engine/protocol";
import { documentFormats, extensionOf, format, resultOf } from "../parts/formats";
import { announce, complain } from "../parts/notice";
import { Problem } from "../parts/problem";
import { SaveMenu } from "../parts/save-menu";
import { counted, Symbols } from "../parts/text";
import { filesOf } from "../work/companions";
import { typed, typedAs, UNTITLED } from "../work/work";
import { Editor, placeOf } from "./editor";
import { formatTitle, OptionFields, offers } from "./options";
import type { Read, Subject } from "./use-reading";

const MOST_PROBLEMS = 8;
const PLAIN = { grammar: "cfg", finite: "nfa", pushdown: "pda", expression: "regex" };

interface Props {
  label: string;
  input: Input;
  read: Read;
  onChange(input: Input): void;
  /** More buttons for its bar. */
  children?: ComponentChildren;
}

export function Source({ label, input, read, onChange, children }: Props) {
  const view = useRef<EditorView>(null);
  const { subject, diagnostics, isBroken, busy } = read;
  const insert = (sign: string) => {
    view.current?.dispatch(view.current.state.replaceSelection(sign));
    view.current?.focus();
  };
  // A file is known by its place among the companions, and the main one by -1.
  const [chosen, choose] = useState(-1);
  const [goal, setGoal] = useState<Diagnostic["spans"][number]>();
  const companion = input.companions[chosen];
  const file = companion ?? input;
  const inFile = useMemo(
    () =>
      diagnostics.map((each) => ({
        ...each,
        spans: each.spans.filter((span) => span.file === companion?.name),
      })),
    [diagnostics, companion?.name],
  );

  const show = ({ spans: [span] }: Diagnostic) => {
    choose(input.companions.findIndex(({ name }) => name === span?.file));
    setGoal(span && { ...span });
  };
  // By now the editor has the file that the place is in.
  useLayoutEffect(() => {
    if (!goal) return;
    const { from, to } = placeOf(new TextEncoder().encode(file.text), goal);
    view.current?.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    view.current?.focus();
  }, [goal]);

  const edit = (text: string, isAllNew: boolean) => {
    const { companions } = input;
    if (companion)
      onChange({ ...input, companions: companions.with(chosen, { ...companion, text }) });
    // A text that replaces a file's is no longer in that file's format.
    else onChange(isAllNew ? { ...typed(text), companions } : { ...input, text });
  };
  const makePlain = async ({ input, reading: { kind } }: Subject) => {
    const { shown } = await resultOf("convert", { input, to: PLAIN[kind] });
    onChange(typedAs(shown.text, PLAIN[kind]));
    announce("This is the same as plain text.", { label: "Undo", run: () => onChange(input) });
  };
  const setOptions = (options: Input["options"]) => onChange({ ...input, options });

  return (
    <section class="source card" aria-label={label}>
      <header class="bar">
        <h2>{file.name === UNTITLED ? label : file.name}</h2>
        {["→", "|", "ε"].map((sign) => (
          <button
            key={sign}
            type="button"
            class="key"
            aria-label={`Insert ${sign}`}
            onClick={() => insert(sign)}
          >
            {sign}
          </button>
        ))}
        {children}
        <SaveMenu
          what="the text"
          name={file.name.replace(/\.\w+$/, "")}
          formats={
            companion
              ? [format("Text", extensionOf(companion) ?? "txt", () => companion.text)]
              : documentFormats(input, subject?.reading)
          }
        />
      </header>
      {input.companions.length > 0 && (
        <div class="files">
          {filesOf(input).map(({ name }, at) => (
            <button
              key={at}
              type="button"
              aria-pressed={at === (companion ? chosen + 1 : 0)}
              onClick={() => choose(at - 1)}
            >
              {name}
            </button>
          ))}
          {companion && (
            <button
              type="button"
              class="plain"
              aria-label={`Remove ${companion.name}`}
              onClick={() => {
                onChange({ ...input, companions: input.companions.toSpliced(chosen, 1) });
                choose(-1);
              }}
            >
              ×
            </button>
          )}
        </div>
      )}
      <Editor
        // Undo in one file must not bring in another's text.
        key={companion ? chosen : -1}
        label={label}
        text={file.text}
        onChange={edit}
        reading={subject?.reading}
        diagnostics={busy ? undefined : inFile}
        view={view}
      />
      <div class="reading" aria-busy={busy}>
        {subject && !isBroken && <HowRead reading={subject.reading} />}
        {subject && !isBroken && ["jflap", "json"].includes(subject.reading.format) && (
          <button type="button" onClick={() => makePlain(subject).catch(complain)}>
            Edit as plain text
          </button>
        )}
        <div aria-live="polite">
          {diagnostics.slice(0, MOST_PROBLEMS).map((diagnostic, index) => (
            <Problem key={index} diagnostic={diagnostic}>
              {diagnostic.spans[0] && (
                <button type="button" onClick={() => show(diagnostic)}>
                  Go to line {diagnostic.spans[0].line}
                  {diagnostic.spans[0].file && ` of ${diagnostic.spans[0].file}`}
                </button>
              )}
              {offers(diagnostic).map(([name, value]) => (
                <button
                  key={name + value}
                  type="button"
                  onClick={() => setOptions({ ...input.options, [name]: value })}
                >
                  Set {value === "true" ? name : `${name} = ${value}`}
                </button>
              ))}
            </Problem>
          ))}
          {diagnostics.length > MOST_PROBLEMS && (
            <p class="quiet">More are underlined in the text.</p>
          )}
        </div>
        <OptionFields options={input.options} onChange={setOptions} />
      </div>
    </section>
  );
}

const KINDS = {
  grammar: "a grammar",
  finite: "a finite automaton",
  pushdown: "a pushdown automaton",
  expression: "a regular expression",
};

function HowRead({ reading }: { reading: Reading }) {
  const { kind, format, rules, start, nonterminals, terminals, spaced, lexer } = reading;
  const isGrammar = kind === "grammar";
  let manner = ["cfg", "automaton"].includes(format) ? "" : ` in ${formatTitle(format)}`;
  if (kind === "expression") manner = `, with ${format === "regex" ? "|" : "+"} for union`;
  return (
    <dl class="facts">
      <dt>Read as</dt>
      <dd>
        {KINDS[kind]}
        {isGrammar && ` of ${counted(rules, "rule")}`}
        {manner}
        {isGrammar && (
          <>
            , starting at <code class="nonterminal">{start}</code>
          </>
        )}
      </dd>
      {isGrammar && (
        <>
          <dt>Nonterminals</dt>
          <dd>
            <Symbols names={nonterminals} kind="nonterminal" />
          </dd>
        </>
      )}
      <dt>{isGrammar ? "Terminals" : "Alphabet"}</dt>
      <dd>
        <Symbols names={terminals} kind="terminal" />
        {(lexer || spaced) && (
          <span class="quiet">
            {lexer ? " (tokens of source text)" : " (with spaces between them)"}
          </span>
        )}
      </dd>
    </dl>
  );
}
