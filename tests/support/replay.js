// Plays recorded replies on loopback.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { listen } from "./stand-in.js";
import { realData } from "./vitrine.js";

export const REPLIES = realData("replies");
export const recorded = (path) => readFileSync(join(REPLIES.path, path), "utf8");

/** `answer` is given each request's URL, and returns a body, or one with a status and headers. Nothing is a 404. */
export async function replaying(t, answer) {
  const server = await listen((request, response) => {
    const given = answer(new URL(request.url, server.origin));
    const { body, status = body === undefined ? 404 : 200, headers } = typeof given === "object" ? given : { body: given };
    response.writeHead(status, headers).end(body);
  });
  t.after(server.stop);
  return server.origin;
}

/** `https://museum.example/a` becomes `ORIGIN/museum.example/a`. The addresses that name standards stay. */
export const movedTo = (origin, text) => text.replace(/https?:\\?\/\\?\/(?!iiif\.io\/api\/(?!cookbook)|library\.stanford|creativecommons|rightsstatements)/g, `${origin}/`);
