// Runs alone, since requests must arrive while a picture is on its way.
import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { numbered, startStandIn } from "./support/stand-in.js";
import { CUSTOM_DOMAIN, source, startEdge, until } from "./support/vitrine.js";

const [standIn, store, stranger] = await Promise.all([startStandIn(), startStandIn(), startStandIn()]);
const config = source(standIn.url, `media_hosts = ["${new URL(store.origin).host}"]`);
const logIn = { ART_USERNAME: "curator", ART_PASSWORD: "open-sesame" };
const edge = await startEdge(config, { ...logIn, ...CUSTOM_DOMAIN });
beforeEach(() => [standIn, store, stranger].forEach((server) => server.reset()));
after(() => Promise.all([edge, standIn, store, stranger].map((server) => server.stop())));

const JPEG = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff, 0xe0]), Buffer.alloc(5000, 7)]);
const FILM = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 251));
const send = (type, bytes, headers) => (response) => response.writeHead(200, { "Content-Type": type, "Content-Length": bytes.length, ...headers }).end(bytes);
const redirect = (to) => (response) => response.writeHead(302, { Location: to }).end();
const range = (bytes) => ({ headers: { Range: `bytes=${bytes}` } });

let files = 0;
/** The link that a published record gets for a file which `handler` serves. */
async function linkTo(handler, server = standIn) {
  const path = `/file-${++files}`;
  server.files[path] = handler;
  standIn.items = [{ id: 1, thumbnail: `${server.origin}${path}?id=1` }];
  const link = (await edge.search({ q: path })).json.items[0].thumbnail.src;
  standIn.calls = [];
  return link;
}

test("a picture is relayed once for all, with none of the repository's headers", async () => {
  const link = await linkTo((response) => setTimeout(send("image/jpeg", JPEG, { "Set-Cookie": "staff=1" }), 300, response));
  assert.ok(link.startsWith(`${edge.url}/v1/media/`));
  const answers = await Promise.all(numbered(8).map(() => edge.get(link)));
  for (const answer of answers) {
    assert.deepEqual(answer.bytes, JPEG);
    assert.deepEqual(["content-type", "content-length", "set-cookie", "x-content-type-options"].map(answer.header), ["image/jpeg", "5004", null, "nosniff"]);
    assert.match(answer.header("content-security-policy"), /sandbox/);
  }
  assert.deepEqual([(await edge.get(link)).cache, standIn.calls.length], ["hit", 1]);
  assert.equal((await edge.get(link, { method: "HEAD" })).status, 200);
});

test("the log-in goes to the source's own host and not to a media host, redirects included", async () => {
  store.files["/moved"] = send("image/jpeg", JPEG);
  assert.deepEqual((await edge.get(await linkTo(redirect(`${store.origin}/moved`)))).bytes, JPEG);
  assert.match(standIn.calls[0].headers.authorization, /^Basic /);
  assert.equal(store.calls[0].headers.authorization, undefined);
});

test("a host that is not allowed is never fetched, by link or by redirect", async () => {
  assert.ok((await linkTo(send("image/jpeg", JPEG), stranger)).startsWith(stranger.origin));
  assert.equal((await edge.get(await linkTo(redirect(`${stranger.origin}/file`)))).code, "media_refused");
  assert.equal((await edge.get(await linkTo((response, request) => redirect(request.url)(response)))).code, "media_refused");
  assert.equal(stranger.calls.length, 0);
});

test("an edited link does not reach the next picture", async () => {
  const parts = (await linkTo(send("image/jpeg", JPEG))).split("/");
  const next = Buffer.from(parts.at(-2), "base64url").toString().replace("id=1", "id=2");
  const answer = await edge.get(parts.with(-2, Buffer.from(next).toString("base64url")).join("/"));
  assert.deepEqual([answer.status, standIn.calls.length], [403, 0]);
});

test("a link works on another instance of the Worker", async (t) => {
  const link = await linkTo(send("image/jpeg", JPEG));
  const other = await startEdge(config, logIn);
  t.after(() => other.stop());
  assert.deepEqual((await other.get(new URL(link).pathname)).bytes, JPEG);
});

test("only pictures, sound and video pass, and refusals do not pause the relay", async () => {
  const script = Buffer.from("<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>");
  for (const type of ["image/svg+xml", "text/html", "application/xml", "application/pdf", "image/png", "application/octet-stream"]) {
    assert.equal((await edge.get(await linkTo(send(type, script)))).code, "media_refused", type);
  }
  assert.equal((await edge.get(await linkTo(undefined))).status, 404);
  assert.equal((await edge.get(await linkTo(send("application/octet-stream", JPEG)))).header("content-type"), "image/jpeg");
});

test("Range is honoured cold and from the cache, though the repository ignores it", async () => {
  const link = await linkTo(send("video/mp4", FILM));
  const check = async (bytes, start, end) => {
    const answer = await edge.get(link, range(bytes));
    assert.deepEqual([answer.status, answer.header("content-range")], [206, `bytes ${start}-${end - 1}/300000`]);
    assert.deepEqual(answer.bytes, FILM.subarray(start, end));
    return answer.cache;
  };
  assert.equal(await check("100000-199999", 100_000, 200_000), "miss");
  await until(async () => (await check("-10", 299_990, 300_000)) === "hit");
  await check("0-", 0, 300_000);
  const beyond = await edge.get(link, range("300000-"));
  assert.deepEqual([beyond.status, beyond.header("content-range")], [416, "bytes */300000"]);
});

test("Range is passed on to a repository that honours it, and the part is not cached as the whole", async () => {
  const link = await linkTo((response, request) => {
    if (!request.headers.range) return send("video/mp4", FILM)(response);
    response.writeHead(206, { "Content-Type": "video/mp4", "Content-Range": "bytes 50-59/300000" }).end(FILM.subarray(50, 60));
  });
  assert.deepEqual((await edge.get(link, range("50-59"))).bytes, FILM.subarray(50, 60));
  assert.equal(standIn.calls[0].headers.range, "bytes=50-59");
  await sleep(200);
  assert.deepEqual((await edge.get(link)).bytes, FILM);
});

test("bytes are streamed before the repository has finished", async () => {
  let finish;
  const link = await linkTo((response) => {
    response.writeHead(200, { "Content-Type": "image/jpeg" }).write(JPEG);
    finish = () => response.end(JPEG);
  });
  const reader = (await fetch(link)).body.getReader();
  let length = (await reader.read()).value.length;
  finish();
  for (let piece; !(piece = await reader.read()).done; ) length += piece.value.length;
  assert.equal(length, 2 * JPEG.length);
  await until(async () => (await edge.get(link)).cache === "hit");
});

for (const [kind, headers] of [["known", { "Content-Length": JPEG.length }], ["unknown", {}]]) {
  test(`a picture of ${kind} length that is cut off is not cached`, async () => {
    let isBroken = true;
    const link = await linkTo((response) => {
      if (!isBroken) return send("image/jpeg", JPEG)(response);
      response.writeHead(200, { "Content-Type": "image/jpeg", ...headers }).write(JPEG.subarray(0, 900));
      setTimeout(() => response.destroy(), 200);
    });
    await edge.get(link).catch(() => {});
    isBroken = false;
    await sleep(200);
    assert.equal((await edge.get(link)).bytes.length, JPEG.length);
  });
}
