#!/usr/bin/env node
// The package's `vitrine` command: runs the compiled one, if it was built for this machine.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";

const dist = join(import.meta.dirname, "../dist");
const here = `${process.platform}-${process.arch}`;

/** @param {string} problem */
function fail(problem) {
  console.error(`error: ${problem}
Install the tarball that was made for ${here}. To make one, install Rust and run \`make dist\` in Vitrine's source
on this machine; on Windows, do that in WSL.`);
  process.exit(1);
}

/** @type {{ platform: string }} */
const { platform } = JSON.parse(readFileSync(join(dist, "platform.json"), "utf8"));
if (platform !== here) fail(`this package holds the vitrine command for ${platform}, and this machine is ${here}.`);

const command = spawn(join(dist, "bin", process.platform === "win32" ? "vitrine.exe" : "vitrine"), process.argv.slice(2), { stdio: "inherit" });
command.on("error", (error) => fail(`the vitrine command does not run on this system (${error.message}).`));
command.on("exit", (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : (status ?? 1)));
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM"])) process.on(signal, () => command.kill(signal));
