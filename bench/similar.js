import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { COMMAND, fileWith, folderWith, jsonLines } from "../tests/support/vitrine.js";
import { TATE, shown, subjectsIn } from "./support.js";

const ASKED = 500;
const SHOWN = 6;
const NEAR_YEARS = 10;

/** The Art Institute's: classification 4, artist 3, style 2 and a near date 1. Two must match, and it must have a picture. */
function byChicagosRule(own, works) {
  const scored = [];
  for (const other of works) {
    if (other === own || !other.hasPicture) continue;
    const matches = [
      own.type && own.type === other.type && 4,
      own.artist === other.artist && 3,
      own.styles.some((style) => other.styles.includes(style)) && 2,
      Math.abs(own.year - other.year) <= NEAR_YEARS && 1,
    ].filter(Boolean);
    if (matches.length >= 2) scored.push({ other, score: matches.reduce((a, b) => a + b) });
  }
  return scored.sort((a, b) => b.score - a.score).slice(0, SHOWN).map(({ other }) => other);
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  if (!existsSync(TATE)) return yield { figure: "Similar works", measured: "skipped: the Tate data is not beside the project" };
  const records = String(gunzipSync(readFileSync(TATE))).trim().split("\n").map((line) => JSON.parse(line));
  const site = folderWith();
  const withoutSubjects = records.map((record) => ({ ...record, subjects: undefined, subjectCount: undefined }));
  execFileSync(COMMAND, ["build", fileWith("tate.jsonl", jsonLines(withoutSubjects)), "--out", site], { stdio: "ignore" });

  const works = records.map((record) => ({
    id: String(record.id),
    type: record.classification,
    artist: record.all_artists,
    styles: (record.movements ?? []).map(({ name }) => name),
    year: Number(record.dateRange?.startYear ?? NaN),
    hasPicture: Boolean(record.thumbnailUrl),
    subjects: subjectsIn(record.subjects),
  }));
  const byId = new Map(works.map((work) => [work.id, work]));
  const tagged = works.filter(({ subjects }) => subjects.length);
  const asked = Array.from({ length: ASKED }, (_, at) => tagged[Math.floor(((at + 0.5) * tagged.length) / ASKED)]);

  const ours = (own) => {
    const lines = String(execFileSync(COMMAND, ["search", site, "--like", own.id, "--per-page", String(SHOWN)])).trim().split("\n");
    return lines.slice(1).map((line) => byId.get(line.split("\t")[0]));
  };
  let draw = 1;
  const byChance = () => Array.from({ length: SHOWN }, () => works[(draw = (draw * 48_271) % 2_147_483_647) % works.length]);
  const judge = (choose) => {
    let [shared, ofOneSeries] = [0, 0];
    for (const own of asked) {
      const six = choose(own);
      for (const other of six) shared += other.subjects.filter((subject) => own.subjects.includes(subject)).length;
      if (six.length === SHOWN && six.every(({ artist, year }) => artist === six[0].artist && year === six[0].year)) ofOneSeries++;
    }
    return { shared: shared / ASKED / SHOWN, ofOneSeries: (100 * ofOneSeries) / ASKED };
  };
  const [own, rule, chance] = [ours, (work) => byChicagosRule(work, works), byChance].map(judge);
  yield {
    figure: "Subjects that each of the first six similar works shares with its record",
    measured: `${shown(own.shared, 2)}, against ${shown(rule.shared, 2)} by the Art Institute's rule and ${shown(chance.shared, 2)} by chance`,
    target: "more than both",
    met: own.shared > Math.max(rule.shared, chance.shared),
  };
  yield { figure: "Records whose six all have one maker and year", measured: `${shown(own.ofOneSeries)}%, against ${shown(rule.ofOneSeries)}% by that rule` };
}
