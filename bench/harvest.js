import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { gunzipSync } from "node:zlib";
import { harvesterOf, sourceOf } from "../tests/support/harvesting.js";
import { dublinCore, failure, list } from "../tests/support/oai.js";
import { listen } from "../tests/support/stand-in.js";
import { COMMAND, PYTHON } from "../tests/support/vitrine.js";
import { TATE, median, shown, subjectsIn, timed } from "./support.js";

const RECORDS = 100_000;
const PER_PAGE = 100;
const ROUNDS = 3;

/** It reads each record's id and terms, and keeps nothing. */
const SICKLE = `
import sys
from sickle import Sickle
records = Sickle(sys.argv[1]).ListRecords(metadataPrefix="oai_dc")
assert sum(1 for record in records if record.header.identifier and record.metadata) == int(sys.argv[2])`;

/** Tate's records as Dublin Core. A page is made beforehand, and only its ids change from one copy to the next. */
async function replay(count) {
  const records = String(gunzipSync(readFileSync(TATE))).trim().split("\n").map((line) => JSON.parse(line));
  const termsOf = (record) => [
    ...Object.entries({ title: record.title, creator: record.all_artists, date: record.dateText, type: record.classification, format: record.medium, source: record.creditLine }),
    ...subjectsIn(record.subjects).map((subject) => ["subject", subject]),
    ...[record.acno, record.url, record.thumbnailUrl].map((identifier) => ["identifier", identifier]),
  ].filter(([, value]) => value);
  const pageFrom = (start) => list(records.slice(start, start + PER_PAGE).map((record, at) => dublinCore(`PAGE-${at}`, termsOf(record))), "NEXT");
  const pages = Array.from({ length: Math.floor(records.length / PER_PAGE) }, (_, number) => pageFrom(number * PER_PAGE));

  return listen((request, response) => {
    const params = new URL(request.url, "http://oai.test").searchParams;
    if (params.get("verb") !== "ListRecords") return response.end(failure("badVerb"));
    const number = Number(params.get("resumptionToken"));
    const next = (number + 1) * PER_PAGE < count ? String(number + 1) : "";
    response.end(pages[number % pages.length].replaceAll(":PAGE-", `:${number}-`).replace(">NEXT<", `>${next}<`));
  });
}

// A thread of its own, since the clients are timed without yielding.
if (!isMainThread) parentPort.postMessage((await replay(workerData)).origin);

async function serve(count) {
  const thread = new Worker(import.meta.filename, { workerData: count });
  const [url] = await once(thread, "message");
  return { url, stop: () => thread.terminate() };
}

/** The whole build, and the harvest alone, which ends when the command says how many records it has. */
function harvest(url, count) {
  spawnSync("sync");
  const run = timed(COMMAND, ...harvesterOf(sourceOf("oai-pmh", url)).args);
  const [, harvested] = run.stderr.match(new RegExp(`art: ${count} records in ([\\d.]+) s`));
  return { ...run, harvested: Number(harvested) };
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(TATE)) return yield { figure: "Harvests", measured: "skipped: the Tate data is not beside the project" };
  const server = await serve(RECORDS);
  const rounds = Array.from({ length: ROUNDS }, () => ({ ...harvest(server.url, RECORDS), sickle: timed(PYTHON, "-c", SICKLE, server.url, String(RECORDS)).seconds }));
  await server.stop();
  const [harvested, seconds, megabytes, sickle] = ["harvested", "seconds", "megabytes", "sickle"].map((key) => median(rounds.map((round) => round[key])));
  const against = (ours) => `${shown(ours / sickle, 2)} times (${shown(ours, 1)} s against ${shown(sickle, 1)})`;
  yield { figure: "Harvesting 100,000 OAI-PMH records into items, against Sickle", measured: against(harvested), target: "at most 0.5", met: harvested <= 0.5 * sickle };
  yield { figure: "The whole command, which then builds their site, against the same", measured: against(seconds) };

  const larger = await serve(10 * RECORDS);
  const grown = harvest(larger.url, 10 * RECORDS);
  await larger.stop();
  const [time, memory] = [grown.seconds / seconds, grown.megabytes / megabytes];
  const measured = `${shown(time, 1)} and ${shown(memory, 1)} times (${shown(grown.seconds)} s, ${shown(grown.megabytes / 1000, 1)} GB)`;
  yield { figure: "Its time and memory for ten times the records", measured, target: "at most 12 each", met: time <= 12 && memory <= 12 };
}
