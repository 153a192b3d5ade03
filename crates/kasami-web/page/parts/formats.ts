// The formats in which each kind of result can be copied or saved.

import { ask } from "../engine/pool";
import type {
  Block,
  Figure,
  Input,
  Job,
  Reading,
  Request,
  SourceFile,
  Success,
} from "../engine/protocol";
import { parseSvg } from "./picture";

export interface Made {
  content: string | Blob;
  /** What the format could not keep. */
  notes?: string[];
}

export interface Format {
  title: string;
  extension: string;
  make(): Promise<Made>;
}

/** Throws if the job fails. */
export async function resultOf<J extends Job>(job: J, request: Request<J>): Promise<Success<J>> {
  const reply = await ask(job, request);
  if (reply.failed) throw new Error(reply.diagnostics.at(-1)?.message);
  return reply;
}

export function format(
  title: string,
  extension: string,
  make: () => Promise<string | Blob> | string,
): Format {
  return { title, extension, make: async () => ({ content: await make() }) };
}

/** As the command prints it with `--json`: a line for each answer. */
export function jsonLines(...answers: unknown[]): string {
  return answers.map((each) => `${JSON.stringify(each)}\n`).join("");
}

export function jsonFormat(...answers: unknown[]): Format {
  return format("JSON", "json", () => jsonLines(...answers));
}

export function sheetFormats(blocks: () => Block[]): Format[] {
  const typeset = async () => (await resultOf("typeset", { blocks: blocks() })).shown;
  return [
    format("Text", "txt", async () => (await typeset()).text),
    format("LaTeX", "tex", async () => (await typeset()).tex),
  ];
}

export function pictureFormats(
  draw: (medium: "svg" | "tex") => Promise<string> | string,
): Format[] {
  return [
    format("SVG", "svg", () => draw("svg")),
    format("PNG", "png", async () => png(await draw("svg"))),
    format("LaTeX", "tex", () => draw("tex")),
  ];
}

export function figureFormats(figure: Figure): Format[] {
  return [format("Text", "txt", () => figure.text), ...pictureFormats((medium) => figure[medium])];
}

export function converted(title: string, extension: string, input: Input, to: string): Format {
  const make = async () => {
    const dropWeights = ["bnf", "abnf", "gbnf"].includes(to);
    const { shown, diagnostics } = await resultOf("convert", { input, to, dropWeights });
    return { content: shown.text, notes: diagnostics.map((each) => each.message) };
  };
  return { title, extension, make };
}

const EXTENSIONS: Record<string, string> = {
  antlr: "g4",
  automaton: "txt",
  jflap: "jff",
  yacc: "y",
};

export function extensionOf({ name }: SourceFile): string | undefined {
  return name.match(/\.(\w+)$/)?.[1];
}

/** A text as it is, and in the other notations for what it holds. */
export function documentFormats(
  input: Input,
  reading?: Pick<Reading, "kind" | "format">,
): Format[] {
  const usual = reading ? (EXTENSIONS[reading.format] ?? reading.format.replace(/.*-/, "")) : "txt";
  const formats = [
    format("Text", extensionOf(input) ?? usual, () => input.text),
    converted("JFLAP", "jff", input, "jflap"),
  ];
  if (reading?.kind !== "grammar") return formats;
  return [
    ...formats,
    ...(reading.format === "cfg" ? [] : [converted("Textbook", "cfg", input, "cfg")]),
    converted("LaTeX", "tex", input, "latex"),
    converted("BNF", "bnf", input, "bnf"),
    converted("ABNF", "abnf", input, "abnf"),
    converted("GBNF", "gbnf", input, "gbnf"),
    converted("NLTK", "cfg", input, "nltk"),
  ];
}

const PNG_SCALE = 2;
/** The most that a canvas holds on a phone. */
const MOST_PIXELS = 16_000_000;

async function png(svg: string): Promise<Blob> {
  const light = new XMLSerializer().serializeToString(parseSvg(svg));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(light)}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
