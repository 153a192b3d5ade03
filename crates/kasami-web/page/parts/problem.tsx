import type { ComponentChildren } from "preact";
import type { Diagnostic } from "../engine/protocol";
import { capitalised, Prose } from "./text";

/** An error, a warning or a note. Its children are buttons that act on it. */
export function Problem(props: { diagnostic: Diagnostic; children?: ComponentChildren }) {
  const { severity, code, message, hint } = props.diagnostic;
  // The library's hints are worded for a caller that passes options and can raise limits.
  const advice = hint
    ?.replace(/\bpass `/g, "set `")
    .replace(/put (`.*`) beside this file/, "open or drop $1 too")
    .replace(/raise the limit with `.*`/, "use the `kasami` command, which has higher limits");
  return (
    <div class={`problem ${severity}`}>
      <p>
        <strong>{code === "limit" ? "Too large:" : capitalised(`${severity}:`)}</strong>{" "}
        <Prose text={message} />
      </p>
      {advice && (
        <p class="hint">
          <Prose text={capitalised(advice)} />
        </p>
      )}
      <div class="actions">{props.children}</div>
    </div>
  );
}
