// Which files belong together: a grammar, its lexer and its imports.

import type { Input, SourceFile } from "../engine/protocol";

// A text may be broken, so the reader cannot be asked about it.

function withoutComments({ text }: SourceFile): string {
  return text.replace(/\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, " ");
}

function isAntlrLexer(file: SourceFile): boolean {
  return /^\s*lexer\s+grammar\b/.test(withoutComments(file));
}

/** It has `%token` or `%skip` lines, and no rules. */
function isListOfTokens({ text }: SourceFile): boolean {
  return /^%(?:token|skip)\b/m.test(text) && !/^[ \t]*(?:%%|[^\s%#/])/m.test(text);
}

function namedBy(file: SourceFile): string[] {
  const code = withoutComments(file);
  const clauses = code.match(/\b(?:import|tokenVocab)\b[^;]{1,1000}/g) ?? [];
  const stems = clauses.flatMap((clause) => clause.split(/[^\p{L}\p{N}_]+/u));
  const parser = code.match(/\bparser\s+grammar\s+(\S{1,200})Parser\b/)?.[1];
  return [...stems, ...(parser ? [`${parser}Lexer`] : [])].map((stem) => `${stem}.g4`);
}

export function filesOf({ name, text, companions }: Input): SourceFile[] {
  return [{ name, text }, ...companions];
}

/** Those of `files` that `root` names, or that those name in turn. */
function reached(root: SourceFile, files: SourceFile[]): SourceFile[] {
  const found = [root];
  for (const file of found) {
    for (const name of namedBy(file)) {
      const named = files.find((each) => each.name === name);
      if (named && !found.some((each) => each.name === name)) found.push(named);
    }
  }
  return found.slice(1);
}

/**
 * An input for each grammar among the files. The files of `current` count too, so that those of a
 * split grammar can also be opened one at a time.
 */
export function gather(opened: SourceFile[], current: Input): Input[] {
  const inputs = withNamedFiles(opened, current);
  const others = (lexer: Input) => inputs.filter((input) => input !== lexer);
  const isGiven = (input: Input) =>
    isListOfTokens(input) ||
    (isAntlrLexer(input) && others(input).some(({ name }) => !name.endsWith(".g4")));
  const lexer = inputs.find(isGiven);
  if (!lexer) return inputs;
  // A grammar that names no lexer takes the one that is opened with it, or after it.
  const companions = [{ name: lexer.name, text: lexer.text, lexer: true as const }];
  const grammars = inputs.length > 1 ? others(lexer) : [current];
  return grammars.map((grammar) => ({ ...grammar, companions }));
}

function withNamedFiles(opened: SourceFile[], current: Input): Input[] {
  const kept = filesOf(current).filter(({ name }) => !opened.some((each) => each.name === name));
  const all = [...opened, ...kept];
  const companionsOf = (root: SourceFile) => reached(root, all);

  const joined = companionsOf(current);
  if (opened.every((file) => joined.includes(file))) return [{ ...current, companions: joined }];

  const parts = new Set(opened.flatMap(companionsOf));
  const roots = opened.filter((file) => !parts.has(file));
  // In a cycle of imports every file is a part, and the reader says so.
  return (roots.length > 0 ? roots : opened.slice(0, 1)).map((root) => ({
    ...root,
    options: {},
    companions: companionsOf(root),
  }));
}
