// The free plan's limits: CPU time in a new isolate, subrequests, and memory.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { workerOptions } from "../dist/edge/worker-options.mjs";
import { KINDS, startRepository } from "../tests/support/repositories/index.js";
import { redirectingTo, schemaOf } from "../tests/support/repositories/surroundings.js";
import { numbered, startStandIn } from "../tests/support/stand-in.js";
import { startStaticHost } from "../tests/support/static-host.js";
import { ROOT, folderWith, run, source, startEdge } from "../tests/support/vitrine.js";
import { startWorkerd } from "../tests/support/workerd.js";
import { startBareWorkerd } from "./bare-workerd.js";
import { childOf, mainThreadTime, memory } from "./process.js";
import { TATE, median, sampleReply, shown } from "./support.js";

const ISOLATES = 9;
const SUBJECTS = "horse turner portrait river castle study landscape woman bridge church mountain boat venice abstract tree garden london sea figure night";
const KEY = { VITRINE_MEDIA_KEY: "a key for benchmarks only" };

/**
 * @param {boolean} neighbourStartsLater
 * @returns {Promise<{ ratio: number, measured: string }>}
 */
async function firstSearch(neighbourStartsLater) {
  const standIn = await startStandIn();
  const xml = await sampleReply(24, standIn.origin);
  standIn.misbehave = ({ response }) => response.end(xml);
  const [starts, firsts, warms] = [[], [], []];
  for (let isolate = 0; isolate < ISOLATES; isolate++) {
    const edge = await startBareWorkerd({ VITRINE_CONFIG: source(standIn.url), ...KEY }, { neighbourStartsLater });
    starts.push(mainThreadTime(edge.pid));
    for (let request = 0; request < 20; request++) await (await fetch(`${edge.neighbour}/?${standIn.url}`)).arrayBuffer();
    const costs = [];
    for (let search = 0; search < 60; search++) {
      const before = mainThreadTime(edge.pid);
      assert.equal((await (await fetch(`${edge.url}/v1/search?q=word${search}`)).json()).items.length, 24);
      // Some work is done behind the answer.
      await sleep(15);
      costs.push(mainThreadTime(edge.pid) - before);
    }
    firsts.push(costs[0]);
    warms.push(median(costs.slice(-20)));
    await edge.stop();
  }
  await standIn.stop();
  const [first, warm] = [median(firsts), median(warms)];
  const times = `${shown(first, 1)} ms against ${shown(warm, 1)}; all of workerd's start-up took ${shown(median(starts))}`;
  return { ratio: first / warm, measured: `${shown(first / warm, 1)} times (${times})` };
}

/** @returns {Promise<import("./support.js").Row>} */
async function mostSubrequests() {
  const stops = [];
  const context = { after: (stop) => stops.push(stop) };
  const schema = `schema = "${(await schemaOf(context, 16)).origin}"`;
  const repositories = await Promise.all(KINDS.map((kind) => startRepository(kind)));
  stops.push(...repositories.map(({ stop }) => stop));
  const moved = await Promise.all(repositories.map((repository) => redirectingTo(context, repository, 307)));
  const configs = moved.flatMap((one) => [one.config(), one.config(schema)]);
  configs.push(moved.map((one) => one.config(schema)).join(""));
  if (existsSync(TATE)) {
    const site = folderWith();
    await run(["build", TATE, "--out", site]);
    const host = await startStaticHost(site);
    stops.push(host.stop);
    configs.push(`[[source]]\nname = "tate"\nkind = "index"\nurl = "${host.url}"`);
  }
  const hundredWords = ["", "s", "ed", "q", "ly"].map((ending) => SUBJECTS.replace(/\w+/g, `$&${ending}`)).join(" ");
  const secrets = Object.assign({}, ...repositories.map((one) => one.secrets));
  let [most, asked, partial] = [0, 0, 0];
  for (const config of configs) {
    for (const q of ["jug", hundredWords]) {
      // Stopping it fails if the count that is kept outside the Worker has passed 50.
      const edge = await startEdge(config, secrets);
      const { status, json, text } = await edge.search({ q, per_page: 100 });
      assert.equal(status, 200, text);
      if (json.items.length) await edge.get(`/v1/item?ref=${json.items[0].ref}`);
      await sleep(100);
      most = Math.max(most, ...edge.logLines().map((line) => line.subrequests));
      [asked, partial] = [asked + 1, partial + json.warnings.some(({ code }) => code === "partial")];
      await edge.stop();
    }
  }
  await Promise.all(stops.map((stop) => stop()));
  const measured = `${most}; ${partial} of ${asked} cold searches were partial, and none failed`;
  return { figure: "Most subrequests of any request", measured, target: "at most 50", met: most <= 50 };
}

/** @returns {Promise<import("./support.js").Row>} */
async function relayMemory() {
  const standIn = await startStandIn();
  const picture = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff, 0xe0]), Buffer.alloc(6_000_000, 7)]);
  standIn.files["/picture"] = (response) => response.writeHead(200, { "Content-Type": "image/jpeg", "Content-Length": picture.length }).end(picture);
  standIn.items = numbered(24).map(({ id }) => ({ id, thumbnail: `${standIn.origin}/picture?id=${id}` }));
  const growths = [];
  for (let round = 0; round < 3; round++) {
    const bindings = { VITRINE_CONFIG: source(standIn.url), ...KEY };
    const started = await startWorkerd({ ...workerOptions(`${ROOT}/dist/edge`, { bindings, platform: "bare" }), assets: undefined });
    const edge = { ...started, pid: childOf(process.pid, "workerd") };
    const { items } = await (await fetch(`${edge.url}/v1/search?q=jug`)).json();
    // This starts the peak afresh.
    writeFileSync(`/proc/${edge.pid}/clear_refs`, "5");
    const before = memory(edge.pid, "VmRSS");
    const download = async ({ thumbnail }) => assert.equal((await (await fetch(thumbnail.src)).arrayBuffer()).byteLength, picture.length);
    await Promise.all(items.map(download));
    await sleep(500);
    growths.push(memory(edge.pid, "VmHWM") - before);
    await edge.stop();
  }
  await standIn.stop();
  const growth = Math.max(...growths);
  return { figure: "Growth of workerd's memory while 24 pictures of 6 MB are relayed at once", measured: `${shown(growth)} MB`, target: "at most 48 MB", met: growth <= 48 };
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  const { ratio, measured } = await firstSearch(false);
  yield { figure: "A new isolate's first search of 24 items, CPU against a warm one", measured, target: "at most 2.5", met: ratio <= 2.5 };
  yield { figure: "The same, if another isolate has started in between", measured: (await firstSearch(true)).measured };
  yield await relayMemory();
  yield await mostSubrequests();
}
