export function gunzipped(body: ReadableStream | null) {
  return new Response(body?.pipeThrough(new DecompressionStream("gzip")), { headers: { "Content-Type": "application/wasm" } });
}

/** A `.wasm.bin` file is gzipped by us, because many static hosts do not compress wasm. */
export function inflated(response: Response) {
  return response.ok && response.url.endsWith(".bin") ? gunzipped(response.body) : response;
}
