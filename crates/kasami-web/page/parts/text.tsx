// Sentences, names and listings. Whatever they hold stays text.

const MOST_SYMBOLS = 24;
const MOST_LINES = 300;
const MOST_CHARACTERS = 20_000;

export function counted(count: number | string, noun: string): string {
  return `${count} ${noun}${String(count) === "1" ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.replace(/^[a-z](?=[a-z]*(?:[ ,]|: |:$))/, (first) => first.toUpperCase());
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** A token with its white space shown. */
export function visible(token: string): string {
  const signs: Record<string, string> = { " ": "␣", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  return shortened(token, 200).replace(/[ \n\r\t]/g, (space) => signs[space] ?? space);
}

/** A word on one line. */
export function oneLine(word: string): string {
  return word.split(" ").map(visible).join(" ") || "ε";
}

/** A word for a sentence of `Prose`. */
export function quoted(word: string): string {
  return word ? `\`${oneLine(word)}\`` : "the empty word";
}

/** Tokens as one would type them. */
export function spelled(tokens: string[], spaced: boolean): string {
  return tokens.length === 0 ? "ε" : tokens.map(visible).join(spaced ? " " : "");
}

/** A message of the library, which puts code in backticks. */
export function Prose({ text }: { text: string }) {
  const parts = shortened(text, 2000).split(/`(`|[^`]+)`/);
  return <>{parts.map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>;
}

export function Symbols({ names, kind }: { names: string[]; kind: "nonterminal" | "terminal" }) {
  if (names.length === 0) return <span class="quiet">none</span>;
  return (
    <span class="symbols">
      {names.slice(0, MOST_SYMBOLS).map((name, index) => (
        <code key={index} class={kind}>
          {visible(name)}
        </code>
      ))}
      {names.length > MOST_SYMBOLS && (
        <span class="quiet">and {names.length - MOST_SYMBOLS} more</span>
      )}
    </span>
  );
}

/** Rules. In the packed style `T_aB` is hard to read, so there the subscripts are lowered. */
export function Rules({ text, packed }: { text: string; packed?: boolean }) {
  const parts = packed ? text.split(/(?<=\p{Lu})_(\d+|\p{L})/u) : [text];
  const subscript = (part: string, index: number) => (
    <sub key={index}>
      <span class="unseen">_</span>
      {part}
    </sub>
  );
  return <>{parts.map((part, index) => (index % 2 ? subscript(part, index) : part))}</>;
}

/** A grammar or an automaton as text. */
export function Listing({ text, packed }: { text: string; packed?: boolean }) {
  const shown = text.slice(0, MOST_CHARACTERS).split("\n", MOST_LINES).join("\n");
  return (
    <>
      <pre class="listing">
        <Rules text={shown.trimEnd()} packed={packed} />
      </pre>
      {shown.length < text.length - 1 && (
        <p class="quiet">This is the beginning. Export has it all.</p>
      )}
    </>
  );
}
