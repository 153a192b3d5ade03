// LL(1) and LR tables, what they are made from, and a parser's steps.

import type { Block, Grid, Input } from "../engine/protocol";
import { useJob } from "../engine/use-job";
import { Finding, Fold, Pick, WordField } from "../parts/controls";
import { format, jsonFormat, pictureFormats, resultOf, sheetFormats } from "../parts/formats";
import { Outcome } from "../parts/outcome";
import { StillPicture } from "../parts/picture";
import { SaveMenu } from "../parts/save-menu";
import { grid, Table } from "../parts/sheet";
import { counted } from "../parts/text";
import type { Work } from "../work/work";
import type { ViewProps } from "./view";

const METHODS = { ll1: "LL(1)", lr0: "LR(0)", slr1: "SLR(1)", lalr1: "LALR(1)", lr1: "LR(1)" };

export function Tables({ work, update, input }: ViewProps) {
  const { method } = work;
  const tables = useJob("tables", { input, method, word: work.words[work.word] ?? "" });
  return (
    <>
      <header class="bar">
        <Pick
          label="Method"
          value={method}
          titles={METHODS}
          onChange={(method) => update({ method })}
        />
      </header>
      <Outcome of={tables}>
        {({ request, answer, shown }) => {
          const title = METHODS[request.method as Work["method"]];
          const conflicts = answer.conflicts.length;
          const part = (name: string, ruled = false) => {
            const found = under(name, shown);
            return found && <Table grid={found} ruled={ruled} />;
          };
          return (
            <>
              <header class="bar top">
                <Finding
                  tone={conflicts ? "no" : "yes"}
                  title={
                    conflicts
                      ? `Not ${title}: ${counted(conflicts, "conflict")}`
                      : `${title}: no conflicts`
                  }
                />
                <SaveMenu
                  what="the table"
                  name={request.method}
                  formats={[...sheetFormats(() => shown), jsonFormat(answer)]}
                />
              </header>
              <div class="beside">
                <div>
                  <h4>Table</h4>
                  {part("Table", true)}
                </div>
                <div>
                  <h4>Rules</h4>
                  {part("Rules")}
                </div>
              </div>
              {conflicts > 0 && (
                <Fold title="Conflicts" open>
                  {part("Conflicts")}
                </Fold>
              )}
              <Fold title="FIRST and FOLLOW">
                <Sets input={input} />
              </Fold>
              {answer.states.length > 0 && (
                <>
                  <Fold title={`The ${answer.states.length} item sets`}>{part("Item sets")}</Fold>
                  <Fold title="The automaton of item sets">
                    <ItemSets input={input} method={request.method} />
                  </Fold>
                </>
              )}
              <Fold title="The parser's steps on a word" open>
                <WordField work={work} update={update} />
                {part("Steps")}
              </Fold>
            </>
          );
        }}
      </Outcome>
    </>
  );
}

function under(title: string, blocks: Block[]): Grid | undefined {
  const at = blocks.findIndex((block) => block.kind === "heading" && block.text === title);
  const next = blocks[at + 1];
  return at >= 0 && next?.kind === "grid" ? next : undefined;
}

function Sets({ input }: { input: Input }) {
  return (
    <Outcome of={useJob("sets", { input })}>
      {({ shown }) => {
        const table = grid(["", "FIRST", "FOLLOW"], shown);
        return (
          <div class="bar top">
            <Table grid={table} />
            <SaveMenu what="the sets" name="sets" formats={sheetFormats(() => [table])} />
          </div>
        );
      }}
    </Outcome>
  );
}

function ItemSets(request: { input: Input; method: string }) {
  const draw = async (medium: "svg" | "tex" | "dot") =>
    (await resultOf("tables", { ...request, medium })).answer.text ?? "";
  return (
    <Outcome of={useJob("tables", { ...request, medium: "svg" })}>
      {({ answer }) => (
        <>
          <div class="bar">
            <SaveMenu
              what="the automaton"
              name="item-sets"
              formats={[...pictureFormats(draw), format("DOT", "dot", () => draw("dot"))]}
            />
          </div>
          <StillPicture svg={answer.text ?? ""} />
        </>
      )}
    </Outcome>
  );
}
