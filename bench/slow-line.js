// A static host over HTTP/2, as a CDN is, at the far end of a slow line. The browser's own throttle does not reach workers.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createSecureServer } from "node:http2";
import { extname, join } from "node:path";
import { setTimeout as wait } from "node:timers/promises";
import { gzipSync } from "node:zlib";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".json": "application/json" };
/** Responses share the line, a slice at a time. */
const SLICE_BYTES = 2_000;

/** @typedef {{ latency: number, downloadThroughput: number }} Line In milliseconds, and bytes a second. */
/** @typedef {{ path: string, bytes: number, asked: number, answered?: number }} Sent `bytes` counts those sent so far. */

/**
 * Serves `folder`, gzipping text. With no `line` it is as fast as loopback.
 * @param {string} folder
 * @param {Line} [line]
 */
export async function startSlowHost(folder, line) {
  const args = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=localhost".split(" ");
  const pem = execFileSync("openssl", args, { stdio: ["ignore", "pipe", "ignore"] });
  /** @type {Sent[]} */
  const sent = [];
  let freeAt = 0;

  const server = createSecureServer({ key: pem, cert: pem }, async (request, response) => {
    const path = request.url.split("?")[0].replace(/\/$/, "/index.html");
    const record = { path, bytes: 0, asked: performance.now() };
    const type = TYPES[extname(path)];
    let body;
    try {
      body = type ? gzipSync(readFileSync(join(folder, path))) : readFileSync(join(folder, path));
    } catch {
      return response.writeHead(404).end();
    }
    sent.push(record);
    await wait(line?.latency ?? 0);
    response.writeHead(200, { "Content-Type": type ?? "application/octet-stream", ...(type && { "Content-Encoding": "gzip" }) });
    while (record.bytes < body.length && !request.stream.destroyed) {
      const slice = body.subarray(record.bytes, line ? record.bytes + SLICE_BYTES : undefined);
      // A timer is late by a millisecond or so, and the line was not idle for that.
      freeAt = Math.max(freeAt, performance.now() - 2) + (1000 * slice.length) / (line?.downloadThroughput ?? Infinity);
      await wait(Math.max(0, freeAt - performance.now()));
      response.write(slice);
      record.bytes += slice.length;
    }
    record.answered = performance.now();
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `https://127.0.0.1:${server.address().port}`, sent, stop: () => void server.close() };
}

/**
 * The longest chain of these requests in which each was made after the one before was answered.
 * @param {Sent[]} requests
 */
export function roundsOf(requests) {
  const depths = [];
  for (const { asked } of requests) depths.push(1 + Math.max(0, ...depths.filter((_, at) => requests[at].answered <= asked)));
  return Math.max(0, ...depths);
}
