// The plainest of static hosts: no ranges, no CORS, no caching headers, and no compression unless asked.
import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { listen } from "./stand-in.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves `folder` under a sub-path. `sent` lists each file sent, with its bytes. */
export async function startStaticHost(folder, { gzip = false, headers = {}, missing } = {}) {
  const host = { sent: [] };
  const server = await listen((request, response) => {
    const path = new URL(request.url, "http://host.test").pathname.replace(/\/$/, "/index.html").match(/^\/museum\/art(\/.*)/)?.[1];
    let body;
    try {
      body = readFileSync(join(folder, path));
    } catch {
      return response.writeHead(missing ? 200 : 404).end(missing);
    }
    const compress = gzip && [".html", ".js", ".json"].includes(extname(path));
    if (compress) body = gzipSync(body);
    host.sent.push({ path, bytes: body.length });
    response.writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream", ...(compress && { "Content-Encoding": "gzip" }), ...headers }).end(body);
  });
  return Object.assign(host, server, { url: `${server.origin}/museum/art` });
}
