// Base64 and compression, for the module and for links.

type Bytes = Uint8Array<ArrayBuffer>;

/** Takes either alphabet. */
export function fromBase64(text: string): Bytes {
  const standard = text.replaceAll("-", "+").replaceAll("_", "/");
  // Newer browsers do it themselves, which for the module is much quicker.
  const builtIn: { name: string; fromBase64?(text: string): Bytes } = Uint8Array;
  if (builtIn.fromBase64) return builtIn.fromBase64(standard);
  const binary = atob(standard);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function toBase64Url(bytes: Bytes): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function inflated(bytes: Bytes, format: CompressionFormat): ReadableStream<Bytes> {
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format));
}

export async function deflated(text: string): Promise<Bytes> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
