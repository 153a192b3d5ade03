// Everything that a link carries, and that a reload keeps.

import type { Companion, Input, SourceFile } from "../engine/protocol";

/** The values that each choice can have. The first is the one to begin with. */
const CHOICES = {
  view: ["words", "language", "forms", "ambiguity", "automaton", "tables", "compare"],
  detail: ["tree", "derivation", "table"],
  direction: ["leftmost", "rightmost"],
  goal: ["cnf", "gnf", "any"],
  order: ["sipser", "ullman", "kozen", "bin-first", "compact", "own"],
  machine: ["first", "nfa", "dfa", "min-dfa", "regex", "pda", "grammar"],
  method: ["ll1", "lr0", "slr1", "lalr1", "lr1"],
  relation: ["equiv", "subset", "overlap"],
} as const;

type Choices = { -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

export interface Work extends Choices {
  input: Input;
  /** What it is compared with. */
  second: Input;
  words: string[];
  /** Which word is looked at, and which of its trees. */
  word: number;
  tree: number;
  /** How far an automaton's run has got. */
  step: number;
  /** The user's own order for Chomsky form, and the passes that have no goal. */
  ownOrder: string[];
  passes: string[];
  /** Whether a DFA has a trap state. */
  complete: boolean;
}

export type Update = (change: Partial<Work>) => void;

export const MOST_WORDS = 200;
export const MOST_TREES = 100;
export const MOST_PASSES = 20;
const MOST_COMPANIONS = 100;

/** It has no extension, so the text alone tells the format. */
export const UNTITLED = "untitled";

export function typed(text: string): Input {
  return { name: UNTITLED, text, options: {}, companions: [] };
}

/** The result of a conversion. An expression such as `ab` has no sign of being one. */
export function typedAs(text: string, target: string): Input {
  return { ...typed(text), options: target.endsWith("regex") ? { format: target } : {} };
}

/** Makes work of any value, since a link can hold anything. What does not fit gets its default. */
export function workOf(value: unknown): Work {
  const given = fieldsOf(value);
  const choices = Object.entries(CHOICES).map(([name, values]) => [
    name,
    values.find((each) => each === given[name]) ?? values[0],
  ]);
  const words = stringsOf(given.words, MOST_WORDS) ?? [];
  return {
    ...(Object.fromEntries(choices) as Choices),
    input: inputOf(given.input),
    second: inputOf(given.second),
    words,
    word: indexOf(given.word, words.length),
    tree: indexOf(given.tree, MOST_TREES),
    step: indexOf(given.step, Infinity),
    ownOrder: stringsOf(given.ownOrder, MOST_PASSES) ?? ["start", "term", "bin", "del", "unit"],
    passes: stringsOf(given.passes, MOST_PASSES) ?? ["left-recursion", "left-factor"],
    complete: given.complete === true,
  };
}

function inputOf(value: unknown): Input {
  const { options, companions } = fieldsOf(value);
  const settings = Object.entries(fieldsOf(options)).filter(([, each]) => isString(each));
  return {
    ...fileOf(value),
    options: Object.fromEntries(settings) as Record<string, string>,
    companions: Array.isArray(companions)
      ? companions.slice(0, MOST_COMPANIONS).map(companionOf)
      : [],
  };
}

function companionOf(value: unknown): Companion {
  return { ...fileOf(value), ...(fieldsOf(value).lexer === true && { lexer: true }) };
}

function fileOf(value: unknown): SourceFile {
  const { name, text } = fieldsOf(value);
  return {
    name: isString(name) ? name : UNTITLED,
    text: isString(text) ? withPlainLineEnds(text) : "",
  };
}

/** The editor has only one kind of line end, and places are counted in its text. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function isString(value: unknown): value is string {
  return typeof value === "string";
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : {};
}

function stringsOf(value: unknown, most: number): string[] | undefined {
  return Array.isArray(value) ? value.filter(isString).slice(0, most) : undefined;
}

function indexOf(value: unknown, length: number): number {
  return Number.isInteger(value) && Number(value) >= 0 && Number(value) < length
    ? Number(value)
    : 0;
}

/** The change that looks at a word, which joins the list unless it is there. */
export function testing({ words }: Work, word: string): Partial<Work> {
  const all = words.includes(word) ? words : [...words.slice(0, MOST_WORDS - 1), word];
  return { view: "words", words: all, word: all.indexOf(word), tree: 0 };
}
