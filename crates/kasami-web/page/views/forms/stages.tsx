// What each pass finds, adds and removes, and the grammar that it leaves.

import type { Block, Change, Stage } from "../../engine/protocol";
import { Fold } from "../../parts/controls";
import { grid, heading, sentence } from "../../parts/sheet";
import { capitalised, counted, Listing, Rules, shortened } from "../../parts/text";

const MOST_CHANGES = 150;
const SIGNS = { added: "+", removed: "−", skipped: "" };

export function Stages({ stages, packed }: { stages: Stage[]; packed: boolean }) {
  return (
    <ol class="stages">
      {stages.map((stage, at) => (
        <li key={`${at} ${stage.pass}`}>
          <Fold
            open
            title={
              <>
                {capitalised(stage.summary)} <code class="quiet">{stage.pass}</code>
              </>
            }
          >
            {findings(stage).map((line) => (
              <p key={line}>
                <Rules text={shortened(line, 1000)} packed={packed} />
              </p>
            ))}
            {stage.changes.length === 0 ? (
              <p class="quiet">Nothing changes.</p>
            ) : (
              <Changes stage={stage} packed={packed} />
            )}
          </Fold>
        </li>
      ))}
    </ol>
  );
}

/** With each is whether it begins the removal of another rule. */
function changesOf({ steps, changes }: Stage): (Change & { isFirst: boolean })[] {
  const groups = steps.length > 0 ? steps : [changes];
  return groups.flatMap((group) => group.map((change, at) => ({ ...change, isFirst: at === 0 })));
}

function Changes({ stage, packed }: { stage: Stage; packed: boolean }) {
  const changes = changesOf(stage);
  return (
    <div class="changes">
      <div>
        <ul>
          {changes.slice(0, MOST_CHANGES).map((change, index) => (
            <li key={index} class={change.isFirst ? `${change.kind} first` : change.kind}>
              <code>
                <b>{SIGNS[change.kind]}</b>
                <Rules text={change.rule} packed={packed} />
              </code>
              <span class="reason">
                <Rules text={reasonFor(change)} packed={packed} />
              </span>
            </li>
          ))}
        </ul>
        {changes.length > MOST_CHANGES && (
          <p class="quiet">Export has all {changes.length} changes.</p>
        )}
      </div>
      <Listing text={stage.text} packed={packed} />
    </div>
  );
}

function reasonFor({ kind, reason, sources }: Change): string {
  return `${kind === "skipped" ? "not added: " : ""}${reason} ${sources.join(" and ")}`.trim();
}

function findings({ inductions }: Stage): string[] {
  return inductions.map(({ name, rounds }) => {
    const found = rounds.map((round) => round.join(", ")).join("; then ");
    return capitalised(`${name}: ${found || "none"}`);
  });
}

export function stageBlocks(stage: Stage, at: number): Block[] {
  const changes = changesOf(stage).map((each) => [
    SIGNS[each.kind].replace("−", "-"),
    each.rule,
    reasonFor(each),
  ]);
  const lines = stage.text.trimEnd().split("\n");
  return [
    heading(`${at + 1}. ${stage.pass}: ${stage.summary}`),
    ...findings(stage).map(sentence),
    changes.length > 0 ? grid([], changes) : sentence("Nothing changes."),
    grid(
      [`gives ${counted(stage.rules, "rule")}`],
      lines.map((line) => [line]),
    ),
  ];
}
