// What a student does, with the answers of the textbooks.

import { expect } from "@playwright/test";
import { EXAMPLES } from "../page/work/examples";
import { editor, input, open, settle, test, type, verdicts, view } from "./page";

test("it opens on an example, and the verdicts follow the grammar", async ({ page }) => {
  await open(page);
  await expect(verdicts(page)).toHaveText(["accepted", "accepted", "rejected"]);
  await type(page, "E -> a+*a");
  await expect(verdicts(page)).toHaveText(["rejected", "rejected", "accepted"]);
  await page.getByLabel("New word").pressSequentially("a+*");
  await expect(verdicts(page)).toHaveText(["rejected", "rejected", "accepted", "rejected"]);
  await expect(view(page)).toContainText("It ends too soon");
});

test("undo in the editor goes back no further than the first text", async ({ page }) => {
  await open(page, { input: input("S -> a") });
  await type(page, "S -> b");
  await page.getByRole("tab", { name: "Compare" }).click();
  for (let times = 0; times < 3; times++) await editor(page).press("ControlOrMeta+z");
  await expect(editor(page)).toHaveText("S -> a");
});

test("every example reads without a problem", async ({ page }) => {
  await open(page);
  for (const { title, work } of Object.values(EXAMPLES).flat()) {
    await page.getByLabel("Examples").selectOption(title);
    await expect(editor(page)).toContainText(work.input.text.split("\n")[0] ?? "");
    await settle(page);
    await expect(page.locator(".problem"), title).toHaveCount(0);
  }
});

test("a problem is underlined where it is, and the last results stay", async ({ page }) => {
  await open(page, { input: input("S → 'é😀' | ε"), words: ["ε"] });
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(" | 'open");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("'open");
  await expect(page.locator(".problem")).toContainText("never closed");
  await expect(view(page)).toContainText("from before it");
  await expect(verdicts(page)).toHaveText(["accepted"]);
});

test("the option in a hint is a button", async ({ page }) => {
  await open(page, { input: input("S -> aSb | e"), words: ["ab"] });
  await expect(verdicts(page)).toHaveText(["rejected"]);
  await page.getByRole("button", { name: "Set epsilon = e" }).click();
  await expect(verdicts(page)).toHaveText(["accepted"]);
});

test("a node shows its span, to the pointer and to the keyboard", async ({ page }) => {
  await open(page, { input: input("S -> ABC\nA -> ε\nB -> bb\nC -> c"), words: ["bbc"] });
  const pointed = page.locator(".strip .pointed");
  await page.locator(".picture text", { hasText: "B" }).first().hover();
  await expect(pointed).toHaveText(["b", "b"]);
  await page.locator(".picture").focus();
  for (let step = 0; step < 3; step++) await page.keyboard.press("ArrowRight");
  await expect(pointed).toHaveText(["c"]);
  await expect(view(page)).toContainText("C spans token 3");
});

test("each tree of a word has its own derivations", async ({ page }) => {
  await open(page, { input: input("E -> E+E | a"), words: ["a+a+a"], detail: "derivation" });
  const leftmost = async () => (await page.locator(".derivation li").allTextContents()).join(" ");
  const first = await leftmost();
  await page.getByLabel("Next tree").click();
  await settle(page);
  expect([first, await leftmost()].sort()).toEqual([
    "E E+E E+E+E a+E+E a+a+E a+a+a",
    "E E+E a+E a+E+E a+a+E a+a+a",
  ]);
  await page.getByLabel("Rightmost").check();
  await expect(page.locator(".derivation li").nth(4)).toHaveText("E+a+a");
});

test("a cell of the CYK table shows its span", async ({ page }) => {
  await open(page);
  await page.getByLabel("Examples").selectOption("The CYK table");
  const rows = page.locator(".chart tbody tr");
  await expect(rows.nth(3).locator("td")).toHaveText(["S A", "B", "S C", "S A"]);
  await rows.nth(2).locator("td").nth(1).hover();
  await expect(page.locator(".chart tfoot .pointed")).toHaveText(["a", "a", "b"]);
  await page.locator(".chart").press("ArrowUp");
  await expect(view(page)).toContainText("derive tokens 2 to 5");
});

test("an order of one's own shows its steps, even if it misses Chomsky form", async ({ page }) => {
  const work = { view: "forms", order: "own", ownOrder: ["start", "term", "bin", "del", "unit"] };
  await open(page, { input: input("S -> aSb | SS | ε"), ...work });
  await expect(view(page)).toContainText("Result:");
  await page.getByLabel("Run unit earlier").click();
  await expect(page.locator(".problem")).toContainText("does not reach Chomsky normal form");
  await expect(page.locator(".stages summary code").last()).toHaveText("del");
});

test("a result goes to the editor, with the same language, and back", async ({ page }) => {
  await open(page, {
    input: input("S -> Sa | b"),
    words: ["baa", "ab"],
    view: "forms",
    goal: "gnf",
  });
  await page.getByRole("button", { name: "Use in the editor" }).click();
  await page.getByRole("tab", { name: "Language" }).click();
  await expect(view(page)).toContainText("Greibach normal form");
  await page.getByRole("tab", { name: "Test words" }).click();
  await expect(verdicts(page)).toHaveText(["accepted", "rejected"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(editor(page)).toHaveText("S -> Sa | b");
});

test("an ambiguity has both trees, and a search says how far it went", async ({ page }) => {
  await open(page, { input: input("E -> E+E | a"), view: "ambiguity" });
  await expect(view(page)).toContainText("Ambiguous: a+a+a has two trees");
  await expect(page.locator(".picture svg")).toHaveCount(2);
  await type(page, "S -> aSa | bSb | ε");
  await expect(view(page)).toContainText(/No word of up to \d+ tokens has two trees/);
});

test("a run is stepped through in the picture", async ({ page }) => {
  await open(page);
  await page.getByLabel("Examples").selectOption("A finite automaton");
  const current = page.locator("ellipse.pointed + text");
  await expect(current).toHaveText(["p"]);
  await page.getByLabel("Next step").click();
  await expect(current).toHaveText(["p", "q"]);
  await page.getByLabel("DFA", { exact: true }).check();
  await page.getByLabel("Step", { exact: true }).fill("2");
  await expect(current).toHaveText(["{p,r}"]);
  await page.reload();
  await expect(current).toHaveText(["{p,r}"]);
});

test("a grammar that is not linear gets a pushdown automaton", async ({ page }) => {
  await open(page, { input: input("S -> aSb | ε"), words: ["ab"], view: "automaton" });
  await expect(view(page)).toContainText("Stack, top first");
  await expect(page.locator(".run .accepted")).toBeVisible();
});

test("a table marks its conflict", async ({ page }) => {
  await open(page);
  await page.getByLabel("Examples").selectOption("LALR(1), but not SLR(1)");
  await expect(page.locator(".grid mark")).toHaveText("s6/r5");
  await page.getByLabel("LALR(1)", { exact: true }).check();
  await expect(view(page)).toContainText("LALR(1): no conflicts");
  await page.getByText("FIRST and FOLLOW").click();
  const sets = page.getByRole("row", { name: /^R \{/ }).getByRole("cell");
  await expect(sets).toHaveText(["R", /^\{ ?\*, id ?\}$/, /^\{ ?=, \$ ?\}$/]);
});

test("a comparison's witness becomes a test word", async ({ page }) => {
  await open(page, { input: input("S -> aSb | ε"), second: input("(ab)*"), view: "compare" });
  await expect(view(page)).toContainText("aabb is in the first, and not in the second");
  await page.getByRole("button", { name: "Test this word" }).click();
  await expect(verdicts(page)).toHaveText(["accepted"]);
});
