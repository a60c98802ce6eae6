// What keeping a snapshot fresh costs, and what crawlers cost a visitor.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { harvesterOf } from "../tests/support/harvesting.js";
import { startStandIn } from "../tests/support/stand-in.js";
import { ROOT, run, source, start, startEdge } from "../tests/support/vitrine.js";
import { BARE, alternate, shown } from "./support.js";

const CHICAGO = `${ROOT}/../shared/data/chicago/records.jsonl`;
const REPOSITORY_MS = 500;
const CRAWLERS = 32;

/** @param {() => Promise<unknown>} work */
async function milliseconds(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
async function* secondHarvest() {
  if (!existsSync(CHICAGO)) return yield { figure: "A second harvest", measured: "skipped: the Chicago data is not beside the project" };
  const server = await start(["serve", CHICAGO]);
  for (const pause of ["250", "0"]) {
    const { file, site } = harvesterOf(source(server.url, 'browse = "*"'));
    const harvest = async () => assert.equal((await run(["build", "--config", file, "--out", site, "--pause", pause])).status, 0);
    const [first, second] = [await milliseconds(harvest), await milliseconds(harvest)];
    const measured = `${shown(second / first, 2)} times (${shown(second / 1000, 1)} s against ${shown(first / 1000, 1)})`;
    yield { figure: `A second harvest of 119 records with pictures, against the first, with a pause of ${pause} ms`, measured, target: "at most 0.2", met: second <= 0.2 * first };
  }
  await server.stop();
}

/** @returns {Promise<import("./support.js").Row>} */
async function besideCrawlers() {
  const standIn = await startStandIn();
  let asked = 0;
  standIn.items = (params) => [{ id: params.get("criteria").replace("jug", "") }];
  standIn.misbehave = ({ answer }) => setTimeout(answer, REPOSITORY_MS);
  const edge = await startEdge(source(standIn.url), BARE);
  const search = () => milliseconds(async () => assert.equal((await edge.search({ q: `jug${++asked}` })).status, 200));
  async function amongCrawlers() {
    let isCrawling = true;
    async function crawl() {
      while (isCrawling) await edge.get(`/item/art/${++asked}/jug${asked}`);
    }
    const crawlers = Array.from({ length: CRAWLERS }, crawl);
    await new Promise((done) => setTimeout(done, 2.3 * REPOSITORY_MS));
    const taken = await search();
    isCrawling = false;
    await Promise.all(crawlers);
    return taken;
  }
  await search();
  const [alone, beside] = await alternate(3, [search, amongCrawlers]);
  await Promise.all([edge.stop(), standIn.stop()]);
  const measured = `${shown(beside / alone, 2)} times (${shown(beside)} ms against ${shown(alone)})`;
  return { figure: `A search of a ${REPOSITORY_MS} ms repository beside ${CRAWLERS} crawler connections, against alone`, measured, target: "at most 1.5", met: beside <= 1.5 * alone };
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  yield* secondHarvest();
  yield await besideCrawlers();
}
