// Runs the built `vitrine` command.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

export const ROOT = join(import.meta.dirname, "../..");
export const SAMPLE = join(ROOT, "www/sample/collection.jsonl");
/** With the packages that set-up installs. */
export const PYTHON = join(process.env.VITRINE_TOOLS ?? join(homedir(), ".cache/vitrine"), "python/bin/python");
export const COMMAND = join(ROOT, "dist/bin/vitrine");

const scratch = mkdtempSync(join(tmpdir(), "vitrine-test-"));
const children = new Set();
process.on("exit", () => {
  for (const child of children) child.kill();
  rmSync(scratch, { recursive: true, force: true });
});

/** A new folder that holds `files`, given as contents by path. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "files-"));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const fileWith = (name, content) => join(folderWith({ [name]: content }), name);
export const jsonLines = (records) => records.map((record) => JSON.stringify(record)).join("\n");

/** The path of real museum data, and test options that skip when it is absent, except in CI. */
export function realData(name) {
  const path = join(ROOT, "../shared/data", name);
  if (!existsSync(path) && process.env.CI) throw new Error(`${path} is missing`);
  return { path, options: { skip: !existsSync(path) && "the real museum data is not beside the project" } };
}

export function launch(args, env) {
  const child = spawn(COMMAND, args, { env: { ...process.env, XDG_STATE_HOME: scratch, VITRINE_PLATFORM: "workers.dev", ...env } });
  children.add(child);
  const running = { child, stderr: "", closed: once(child, "close") };
  child.stderr.setEncoding("utf8").on("data", (text) => (running.stderr += text));
  return running;
}

/** Runs a command to its end. */
export async function run(args, env) {
  const running = launch(args, env);
  let stdout = "";
  running.child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  const [status] = await running.closed;
  return { status, stdout, stderr: running.stderr };
}

/** Starts a command that serves, on any free port unless `args` names one. */
export async function start(args, env) {
  const running = launch(args.includes("--port") ? args : [...args, "--port", "0"], env);
  const failed = running.closed.then(() => Promise.reject(new Error(`vitrine ${args[0]} ended:\n${running.stderr}`)));
  [running.url] = await Promise.race([once(createInterface(running.child.stdout), "line"), failed]);
  running.stop = (signal) => (running.child.kill(signal), running.closed);
  return running;
}

export const source = (url, settings = "", name = "art") => `[[source]]\nname = "${name}"\nkind = "ibase"\nurl = "${url}"\n${settings}\n`;

/** For a test that waits out a time-out. A busy machine still gives every other answer within it. */
export const SHORT_TIMEOUT = "timeout = 3";

/** For several sources, none of which is meant to be left out as slow. */
export const PATIENT = "patience = 20\n";

/** For a test that needs a Cache API that keeps things. Otherwise a Worker runs as on workers.dev. */
export const CUSTOM_DOMAIN = { VITRINE_PLATFORM: "custom-domain" };

/** Starts the Worker in workerd, with `vitrine dev`. */
export const startEdge = async (config, env) => asEdge(await start(["dev", "--config", fileWith("vitrine.toml", config)], env));

/** Adds ways to ask a running Worker. Stopping it then fails if it has broken one of Cloudflare's rules. */
export function asEdge(edge) {
  const { stop } = edge;
  edge.stop = (signal) => stop(signal).finally(() => assert.equal(edge.stderr.match(/warning: on Cloudflare.*/)?.[0], undefined));
  edge.get = (path, init) => answerOf(fetch(new URL(path, edge.url), init));
  edge.search = (params, init) => edge.get(`/v1/search?${new URLSearchParams(params)}`, init);
  edge.logLines = () => edge.stderr.split("\n").slice(0, -1).filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  return edge;
}

export async function answerOf(pending) {
  const response = await pending;
  const bytes = Buffer.from(await response.arrayBuffer());
  const json = bytes.length && response.headers.get("content-type")?.includes("json") ? JSON.parse(bytes) : undefined;
  const header = (name) => response.headers.get(name);
  return { status: response.status, header, cache: header("x-vitrine-cache"), bytes, text: String(bytes), json, code: json?.error?.code };
}

/** Polls until `check` gives something truthy, and returns that. */
export async function until(check, seconds = 15) {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(25)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`never came true: ${check}`);
}
