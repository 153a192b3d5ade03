// Links, storage, files and exports.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  choose,
  clipboard,
  editor,
  input,
  linkTo,
  open,
  PAGE,
  saved,
  settle,
  test,
  type,
  verdicts,
  view,
} from "./page";

test("a link opens the same work in another tab", async ({ page, context }) => {
  await open(page, { input: input("S → aSb | ε"), words: ["b", "ab"], word: 1 });
  await page.getByLabel("CYK table").first().check();
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(page.getByRole("status")).toContainText("Copied");
  const link = await clipboard(page);
  const other = await context.newPage();
  await other.goto(link);
  await expect(editor(other)).toHaveText("S → aSb | ε");
  await expect(other.locator(".chart tfoot th")).toHaveText(["a", "b"]);
});

test("a link of version 1 opens", async ({ page }) => {
  await page.goto(
    `${PAGE}#v1=eJx9zLENg0AMBdBVTr9KossCLrIEExzgwhLYp5yBSMS7I0oaBnhvxyq8gTDYXMuXkSFaFwft0DIzCIu6-MQjMpx_DkKX3p9Uuj790wmsupi2k3BtMpmCwIjIaDyYjrfZo_TP12WJiAOV2DE7`,
  );
  await expect(editor(page)).toHaveText("S -> aSb | e");
  await expect(view(page)).toContainText("aabb is in the first, and not in the second");
});

test("the page starts in a browser that cannot decode base64 to bytes", async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Uint8Array, "fromBase64"));
  await open(page, { input: input("S -> é"), words: ["é"] });
  await expect(verdicts(page)).toHaveText(["accepted"]);
});

test("a bad link says so, and a strange one gets defaults", async ({ page }) => {
  await open(page);
  for (const [link, message] of [
    [`${PAGE}#v2=abc`, "newer version"],
    [linkTo({ input: input("S -> a") }).slice(0, -9), "cut short"],
    [linkTo({ input: input("a".repeat(20 << 20)) }), "cannot be read"],
  ] as const) {
    await page.goto("about:blank");
    await page.goto(link);
    await expect(page.getByRole("status")).toContainText(message);
    await expect(verdicts(page)).toHaveCount(3);
  }
  await open(page, { input: { text: "S -> a", options: [] }, words: [1, "a"], word: 7, view: {} });
  await expect(verdicts(page)).toHaveText(["accepted"]);
});

test("edits survive a reload, and looking at a link does not lose them", async ({
  page,
  context,
}) => {
  await open(page, { input: input("S -> a"), words: ["b"] });
  await type(page, "S -> b");
  await expect(verdicts(page)).toHaveText(["accepted"]);
  await page.reload();
  await expect(editor(page)).toHaveText("S -> b");
  await open(await context.newPage(), { input: input("S -> c") });
  const fresh = await context.newPage();
  await open(fresh);
  await expect(editor(fresh)).toHaveText("S -> b");
});

test("a machine goes out to JFLAP, and comes back", async ({ page }) => {
  await open(page, { input: input("(a|b)*abb"), view: "automaton", machine: "min-dfa" });
  const jflap = await saved(page, "the result", "JFLAP");
  await choose(page, ["mine.jff", jflap], ["answer.regex", "(b|a)*abb"]);
  await expect(page.locator(".side")).toContainText("a finite automaton in JFLAP");
  await expect(view(page)).toContainText("the languages are equal");
  await page.getByRole("button", { name: "Edit as plain text" }).click();
  await expect(editor(page)).toContainText("%start");
  await settle(page);
  await expect(view(page)).toContainText("the languages are equal");
  await type(page, "S -> abb");
  await expect(view(page)).toContainText("aabb is in the second");
});

test("a file's encoding is found, and what is not text is refused", async ({ page }) => {
  await open(page, { input: input("S -> a"), words: ["é"] });
  await choose(page, ["wide.cfg", Buffer.from("\ufeffS -> A\r\nA -> é\r\n", "utf16le")]);
  await expect(verdicts(page)).toHaveText(["accepted"]);
  await choose(page, ["photo.png", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 0])]);
  await expect(page.getByRole("status")).toContainText("photo.png");
  await expect(page.locator(".side h2")).toHaveText("wide.cfg");
});

test("a file that is dropped on the editor takes the place of its text", async ({ page }) => {
  await open(page);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['word = 1*"a"\n'], "word.abnf"));
    return transfer;
  });
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(page.locator(".side")).toContainText("in ABNF");
  await expect(editor(page)).toHaveText('word = 1*"a"');
});

test("a tree is saved and copied in each format", async ({ page }) => {
  await open(page, { input: input("S -> aSb | ε"), words: ["ab"] });
  const text = "   S\n┌──┼──┐\na  S  b\n   │\n   ε\n";
  expect(String(await saved(page, "the tree", "Text"))).toBe(text);
  expect(String(await saved(page, "the tree", "LaTeX"))).toContain("\\begin{tikzpicture}");
  const width = Number(String(await saved(page, "the tree", "SVG")).match(/width="(\d+)"/)?.[1]);
  const png = await saved(page, "the tree", "PNG");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2 * width]);

  await page.getByRole("button", { name: "Export the tree" }).click();
  await page.getByRole("button", { name: "Copy as Text" }).click();
  await expect.poll(() => clipboard(page)).toBe(text);
});

test("a format that cannot hold the grammar says why", async ({ page }) => {
  await open(page, { input: input("S -> 'she' 'runs'") });
  await settle(page);
  await page.getByRole("button", { name: "Export the text" }).click();
  await page.getByRole("button", { name: "Copy as JFLAP" }).click();
  await expect(page.getByRole("status")).toContainText("she");
});

test("the file has the notices of what it holds", () => {
  const [, notices] = readFileSync(new URL(PAGE), "utf8").split("</body>\n<!--");
  for (const name of ["encoding_rs", "WHATWG", "@codemirror/view", "preact"])
    expect(notices).toContain(name);
  expect(notices).not.toMatch(/^clap /m);
});
