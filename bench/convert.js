import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { ROOT, source } from "../tests/support/vitrine.js";
import { startWorkerd } from "../tests/support/workerd.js";
import { alternate, sampleReply, shown } from "./support.js";

const ORIGIN = "http://repository.test";
const folder = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "bench");

function startConverter() {
  const modules = [{ type: "ESModule", path: join(folder, "worker.js") }, { type: "CompiledWasm", path: join(folder, "convert_bg.wasm") }];
  return startWorkerd({ modulesRoot: folder, modules, bindings: { CONFIG: source(`${ORIGIN}/search`) } });
}

/** @returns {AsyncGenerator<import("./support.js").Row>} */
export async function* measure() {
  await build({ entryPoints: [`${ROOT}/bench/convert-worker.js`], outfile: join(folder, "worker.js"), bundle: true, format: "esm", external: ["./convert_bg.wasm"], alias: { "convert-glue": join(folder, "convert.js") } });
  const replies = { 100: await sampleReply(100, ORIGIN), 1000: await sampleReply(1000, ORIGIN) };
  const run = async (worker, using, items, times) => {
    const started = performance.now();
    const response = await fetch(`${worker.url}/?using=${using}&items=${items}&times=${times}`, { method: "POST", body: replies[items], headers: { "Accept-Encoding": "identity" } });
    const text = await response.text();
    const ms = performance.now() - started;
    const json = JSON.parse(text);
    assert.equal((json.items ?? json.searchResult.item).length, items);
    return { ms, grown: Number(response.headers.get("x-grown")), peak: Number(response.headers.get("x-peak")) };
  };

  // A Worker's clock stands still while it computes, so time is taken outside, less one request's own.
  const worker = await startConverter();
  const each = (using, items, times) => async () => ((await run(worker, using, items, times + 1)).ms - (await run(worker, using, items, 1)).ms) / times;
  const contenders = [each("wasm", 100, 200), each("fxp", 100, 40), each("wasm", 1000, 20)];
  await alternate(1, contenders);
  const [ours, theirs, tenfold] = await alternate(7, contenders);
  await worker.stop();
  const size = shown(Buffer.byteLength(replies[100]) / 1000);
  yield { figure: `100 full items (${size} kB) from XML to JSON, against fast-xml-parser`, measured: `${shown(theirs / ours, 1)} times as fast (${shown(ours, 1)} ms against ${shown(theirs, 1)}; the free plan allows 10)`, target: "at least 3", met: theirs / ours >= 3 };
  yield { figure: "Time for a reply 10 times as large", measured: `${shown(tenfold / ours, 1)} times`, target: "at most 12", met: tenfold / ours <= 12 };

  const cold = [];
  for (const items of [100, 1000]) {
    const fresh = await startConverter();
    await (await fetch(`${fresh.url}/?times=0`)).text();
    cold.push(await run(fresh, "wasm", items, 1));
    await fresh.stop();
  }
  const [small, large] = cold;
  const against = (key) => `${shown(large[key] / small[key], 1)} times (${shown(large[key] / 1e6, 1)} MB against ${shown(small[key] / 1e6, 2)})`;
  yield { figure: "Peak heap for a reply 10 times as large", measured: against("peak"), target: "at most 12", met: large.peak / small.peak <= 12 };
  yield { figure: "Growth of the wasm's memory for it, which omits what was free before", measured: against("grown") };
  yield { figure: "The first 100 items in a new isolate, with the request around it", measured: `${shown(cold[0].ms)} ms` };
}
