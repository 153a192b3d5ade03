// What the WebAssembly module takes and gives. An `answer` is the command's JSON, of which only
// the fields that the page reads are named here.

export interface SourceFile {
  name: string;
  text: string;
}

export interface Companion extends SourceFile {
  /** It is given to the grammar as its lexer, where any other is named by the grammar. */
  lexer?: true;
}

/** A text, and the options to read it with. */
export interface Input extends SourceFile {
  options: Record<string, string>;
  /** The other files of a split ANTLR grammar, or a lexer. */
  companions: Companion[];
}

export interface Limits {
  rules: number;
  states: number;
  memory: number;
  steps?: number;
}

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  hint?: string;
  /** In bytes of UTF-8. The main one is first. It has a `file` if it is in a companion. */
  spans: { start: number; end: number; line: number; label?: string; file?: string }[];
  /** The options that the hint names. */
  settings: { name: string; value: string | null }[];
}

export interface Grid {
  kind: "grid";
  header?: string[];
  rows: string[][];
  marked?: [row: number, column: number][];
  dividers?: number[];
  rightAligned?: number[];
}

export type Block = Grid | { kind: "heading" | "sentence"; text: string };

export type Span = [start: number, end: number];

export interface Figure {
  svg: string;
  tex: string;
  text: string;
}

export type Form = [symbol: string, isNonterminal: boolean][];

export interface TreeFigure extends Figure {
  /** One for each `<text>` of the picture. */
  spans: Span[];
  leftmost: Form[] | null;
  rightmost: Form[] | null;
}

export interface Reading {
  kind: "grammar" | "finite" | "pushdown" | "expression";
  format: string;
  style: string | null;
  /** Whether white space separates the tokens of a word. */
  spaced: boolean;
  /** Whether words are source text. */
  lexer: boolean;
  start: string;
  rules: number;
  nonterminals: string[];
  terminals: string[];
}

export interface Facts {
  start: string;
  nonterminals: number;
  terminals: number;
  rules: number;
  empty: boolean;
  finite: boolean;
  nullable: string[];
  unproductive: string[];
  unreachable: string[];
  unit_cycles: string[][];
  left_recursive: string[];
  forms: string[];
  pumping?: Record<"u" | "v" | "x" | "y" | "z", string[]>;
  automaton?: {
    kind: string;
    states: number;
    transitions: number;
    minimal?: boolean;
    minimal_states?: number;
    unreachable: string[];
    choice?: string;
    gap?: string;
    surplus?: string;
  };
  ll_k?: number | null;
  ll_k_unknown?: boolean;
  lr0?: boolean | null;
  slr1?: boolean | null;
  lalr1?: boolean | null;
  lr1?: boolean | null;
}

export interface Configuration {
  state: string;
  read: number;
  stack: string[];
}

export interface Verdict {
  /** Null if a limit was reached, which `error` then names. */
  accepted: boolean | null;
  error?: string;
  count?: string;
  error_at?: number;
  best_trees?: { log_weight: number | null }[];
  /** By length, and then by start. */
  table?: string[][][];
  run?: string[][] | Configuration[] | null;
  furthest_run?: Configuration[];
}

export interface Parsed {
  tokens: string[];
  mistake?: string | null;
  tree?: TreeFigure | null;
  table?: Figure | null;
}

interface Search {
  proved: boolean;
  checked_length: number | null;
  shortest?: boolean;
  witness?: string[];
}

export interface Change {
  kind: "added" | "removed" | "skipped";
  rule: string;
  reason: string;
  sources: string[];
}

export interface Stage {
  pass: string;
  summary: string;
  inductions: { name: string; rounds: string[][] }[];
  changes: Change[];
  /** The same result reached a rule at a time, for the passes that lecturers do so. */
  steps: Change[][];
  text: string;
  rules: number;
}

type Medium = "svg" | "tex" | "dot";

export interface Jobs {
  passes: {
    request: Record<string, never>;
    answer: null;
    shown: { name: string; summary: string }[];
  };
  decode: { request: { name: string; bytes: number[] }; answer: null; shown: string };
  read: { request: { input: Input }; answer: null; shown: Reading };
  check: { request: { input: Input; sets: boolean; brief?: boolean }; answer: Facts; shown: null };
  sets: { request: { input: Input }; answer: null; shown: string[][] };
  words: { request: { input: Input; most: number }; answer: string[][]; shown: string[] };
  count: {
    request: { input: Input; longest: number };
    answer: { length: number; words: string; trees: string }[];
    shown: null;
  };
  ambiguity: {
    request: { input: Input };
    answer: Search & {
      fork?: { nonterminal: string; start: number; end: number; rules: [string, string] };
      settled_by_order?: boolean;
      chosen?: number;
      settled_by_precedence?: string[];
    };
    shown: { grounds: string; witness: string | null; trees: [TreeFigure, TreeFigure] | null };
  };
  compare: {
    request: { first: Input; second: Input; relation: "equiv" | "subset" | "overlap" };
    answer: Search & { in?: "first" | "second" };
    /** It has no grounds if only some texts were tried. */
    shown: { grounds: string | null; lexers: string | null; witness: string | null };
  };
  lex: { request: { input: Input; word: string }; answer: null; shown: string };
  parse: {
    request: {
      input: Input;
      words: string[];
      count?: boolean;
      trees?: number;
      table?: boolean;
      run?: boolean;
    };
    answer: Verdict[];
    shown: Parsed[];
  };
  tables: {
    request: { input: Input; method: string; word?: string; medium?: Medium };
    /** With a medium, it is the picture's `text` alone. */
    answer: { text?: string; conflicts: unknown[]; states: unknown[]; accepted?: boolean };
    shown: Block[];
  };
  transform: {
    request: { input: Input; goal: "cnf" | "gnf" | "any"; passes: string; trace: boolean };
    answer: unknown;
    shown: { text: string; rules: number; stages: Stage[] };
  };
  convert: {
    request: {
      input: Input;
      to: string;
      complete?: boolean;
      trace?: boolean;
      dropWeights?: boolean;
    };
    answer: unknown;
    shown: { text: string; steps: Block[] };
  };
  draw: { request: { input: Input; medium: Medium }; answer: { text: string }; shown: null };
  typeset: { request: { blocks: Block[] }; answer: null; shown: { text: string; tex: string } };
}

export type Job = keyof Jobs;
export type Request<J extends Job> = Jobs[J]["request"];

export interface Success<J extends Job> {
  failed: false;
  request: Request<J>;
  answer: Jobs[J]["answer"];
  shown: Jobs[J]["shown"];
  diagnostics: Diagnostic[];
}

export interface Failure {
  failed: true;
  diagnostics: Diagnostic[];
}

export type Reply<J extends Job> = Success<J> | Failure;

/** From a worker. Without a reply, it was too large to show. */
export type Report = { reply?: string; memory: number } | { crash: string };
