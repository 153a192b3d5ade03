// A list of passes that the user puts in order.

import { useJob } from "../../engine/use-job";
import { MOST_PASSES } from "../../work/work";

export function Passes({
  passes,
  onChange,
}: {
  passes: string[];
  onChange(passes: string[]): void;
}) {
  const known = useJob("passes", {}).result?.shown ?? [];
  const raise = (at: number) =>
    onChange(passes.toSpliced(at - 1, 2, ...passes.slice(at - 1, at + 1).reverse()));
  return (
    <div class="passes">
      <ol>
        {passes.map((name, at) => (
          <li key={at}>
            <code>{name}</code>
            <span>{known.find((pass) => pass.name === name)?.summary}</span>
            {at > 0 && (
              <button
                type="button"
                class="plain"
                aria-label={`Run ${name} earlier`}
                onClick={() => raise(at)}
              >
                ↑
              </button>
            )}
            <button
              type="button"
              class="plain"
              aria-label={`Remove ${name}`}
              onClick={() => onChange(passes.toSpliced(at, 1))}
            >
              ×
            </button>
          </li>
        ))}
      </ol>
      <select
        aria-label="Add a pass"
        value=""
        disabled={passes.length >= MOST_PASSES}
        onChange={(event) => onChange([...passes, event.currentTarget.value])}
      >
        <option value="" hidden>
          Add a pass…
        </option>
        {known.map(({ name, summary }) => (
          <option key={name} value={name}>
            {name}: {summary}
          </option>
        ))}
      </select>
    </div>
  );
}
