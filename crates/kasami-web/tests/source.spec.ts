// Split ANTLR grammars, and source text as test words.

import { expect } from "@playwright/test";
import { choose, clipboard, editor, input, open, test, type, verdicts, view } from "./page";

type Named = [name: string, text: string];

const PARSER: Named = [
  "Sum.g4",
  "parser grammar Sum; options { tokenVocab = Words; }\nimport Terms;\nsum: term ('+' term)* EOF;",
];
const LEXER: Named = [
  "Words.g4",
  "// import Sum;\nlexer grammar Words;\nP: '+'; N: [0-9]+; S: [ \\n]+ -> skip;",
];
const IMPORTED: Named = ["Terms.g4", "parser grammar Terms; term: N;"];
const WORDS = ["12 +\n3", "12 3"];
const LINES = input("%token N /[0-9]+/\n%token NL /\\n/\nS -> N NL | S N NL");

test("the files of a split grammar are one, in a link and after a reload", async ({ page }) => {
  await open(page, { input: input("S -> a"), words: WORDS });
  await choose(page, LEXER, IMPORTED, PARSER);
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);
  await expect(page.locator(".files button")).toHaveText(["Sum.g4", "Words.g4", "Terms.g4"]);
  await page.reload();
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);

  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(page.getByRole("status")).toContainText("Copied");
  const link = await clipboard(page);
  await page.getByRole("button", { name: "New" }).click();
  await expect(verdicts(page)).toHaveCount(0);
  await page.goto(link);
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);
});

test("they can be opened one at a time, or beside a grammar to compare", async ({ page }) => {
  await open(page, { input: input("S -> a"), words: WORDS });
  await choose(page, LEXER);
  await expect(page.locator(".side h2")).toHaveText("Words.g4");
  await choose(page, PARSER);
  await expect(page.locator(".problem")).toContainText("Open or drop Terms.g4 too");
  await choose(page, IMPORTED);
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);

  const one: Named = ["One.g4", "grammar One; s: N EOF; N: [0-9]+; S: [ \\n]+ -> skip;"];
  await choose(page, PARSER, LEXER, IMPORTED, one);
  await expect(view(page)).toContainText("0 + 0 is in the first, and not in the second");
  await choose(page, PARSER, one, ["third.cfg", "S -> a"]);
  await expect(page.getByRole("status")).toContainText("or two to compare");
});

test("a lexer is opened with a grammar that has none, or after it", async ({ page }) => {
  const yacc: Named = ["sum.y", "%token N P\n%%\nsum: N | sum P N;"];
  await open(page, { input: input("S -> a"), words: WORDS });
  await choose(page, LEXER, yacc);
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);
  await choose(page, ["blank.txt", "%token N /[0-9]+/\n%token P / /\n"]);
  await expect(page.locator(".files button")).toHaveText(["sum.y", "blank.txt"]);
  await page.reload();
  await expect(verdicts(page)).toHaveText(["rejected", "accepted"]);
  await choose(page, ["broken.txt", "%token N /[0-9]+/\n%token P /(/\n"]);
  await expect(page.getByRole("button", { name: "Go to line 2 of broken.txt" })).toBeVisible();
});

test("a problem in a companion is shown and mended there", async ({ page }) => {
  await open(page, { input: input("S -> a"), words: WORDS });
  await choose(page, PARSER, LEXER, ["Terms.g4", "parser grammar Terms;\nterm: N );"]);
  const button = page.getByRole("button", { name: "Go to line 2 of Terms.g4" });
  await expect(button).toBeVisible();
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await button.click();
  await expect(page.locator(".cm-lintRange-error")).toHaveText(")");
  await page.keyboard.press("Backspace");
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);
  await type(page, "parser grammar Terms; term: N+;");
  await expect(verdicts(page)).toHaveText(["accepted", "accepted"]);
  await page.getByRole("button", { name: "Remove Terms.g4" }).click();
  await expect(editor(page)).toContainText("parser grammar Sum");
  await expect(page.locator(".problem")).toContainText("Terms is missing");
});

test("source text keeps its lines, from a file, a paste or the shortest words", async ({
  page,
}) => {
  await open(page, { input: LINES });
  const file = { name: "two", mimeType: "", buffer: Buffer.from("1\r\n22\r\n") };
  await view(page).locator("input[type=file]").setInputFiles(file);
  await expect(verdicts(page)).toHaveText(["accepted"]);
  await page.evaluate(() => navigator.clipboard.writeText("3\n4"));
  await page.getByLabel("New word").press("ControlOrMeta+v");
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);
  await page.getByRole("tab", { name: "Language" }).click();
  await page.getByRole("button", { name: "0\\n", exact: true }).click();
  await expect(verdicts(page)).toHaveText(["accepted", "rejected", "accepted"]);
});

test("an automaton reads the tokens of source text", async ({ page }) => {
  await open(page, { input: LINES, words: ["1\n22\n"], view: "automaton" });
  await expect(page.locator(".run .strip").nth(1).locator("code")).toHaveText([
    "N",
    "NL",
    "N",
    "NL",
  ]);
  await expect(page.locator(".run .accepted")).toBeVisible();
});

test("text that is no token is named, with its place", async ({ page }) => {
  await open(page, { input: LINES, words: ["1\n2%"] });
  await expect(page.locator(".rejection")).toContainText("At 2:2: no token matches %");
});
