// Runs the built Worker in workerd for `vitrine dev`.
// It takes its settings as one line of JSON on standard input, prints the Worker's origin,
// and stops when its input closes.
import { createInterface } from "node:readline";
import { Miniflare } from "miniflare";
import { workerOptions } from "./worker-options.mjs";

/** @type {Miniflare | undefined} */
let miniflare;

async function stop() {
  await miniflare?.dispose().catch(() => undefined);
  process.exit();
}

/** @param {string} line */
async function start(line) {
  /** @type {import("./worker-options.mjs").Settings & { port: number }} */
  const settings = JSON.parse(line);
  miniflare = new Miniflare({
    ...workerOptions(import.meta.dirname, { ...settings, platform: process.env.VITRINE_PLATFORM || "warn" }),
    host: "127.0.0.1",
    port: settings.port,
    cf: false,
    handleRuntimeStdio(/** @type {NodeJS.ReadableStream[]} */ ...streams) {
      for (const stream of streams) stream.pipe(process.stderr);
    },
  });
  console.log((await miniflare.ready).origin);
}

createInterface({ input: process.stdin })
  .once("line", (line) =>
    start(line).catch((error) => {
      console.error(`workerd did not start: ${error.message}`);
      process.exitCode = 1;
      return stop();
    }),
  )
  .once("close", stop);
