/** A `.wasm.bin` file is gzipped by us, because many static hosts do not compress wasm. */
export function inflated(response: Response) {
  if (!response.ok || !response.url.endsWith(".bin")) return response;
  const body = response.body?.pipeThrough(new DecompressionStream("gzip"));
  return new Response(body, { headers: { "Content-Type": "application/wasm" } });
}
