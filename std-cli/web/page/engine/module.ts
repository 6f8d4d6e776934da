// The library's module, out of the page's own text.

import startDecoder, { decompress } from "brotli-dec-wasm/web";

function embedded(id: string): Uint8Array<ArrayBuffer> {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Brotli packs it a fifth smaller than gzip, but not every browser unpacks that for a script. */
export async function unpackModule(): Promise<Uint8Array> {
  const packed = new Blob([embedded("decoder")]).stream();
  const decoder = new Response(packed.pipeThrough(new DecompressionStream("gzip")));
  await startDecoder({ module_or_path: await decoder.arrayBuffer() });
  return decompress(embedded("module"));
}
