// A site that is built with its pages, on the host whose address it was given.
import assert from "node:assert/strict";
import { join } from "node:path";
import { startStaticHost } from "./static-host.js";
import { fileWith, folderWith, run } from "./vitrine.js";
import { startWorker } from "./worker.js";

/** `whenDone` is given what stops each server. */
export async function publish(whenDone, file, config) {
  const folder = join(folderWith(), "site");
  const host = await startStaticHost(folder, { headers: { "Access-Control-Allow-Origin": "*" } });
  whenDone(host.stop);
  const configured = config ? ["--config", config.endsWith(".toml") ? config : fileWith("vitrine.toml", config)] : [];
  const build = (flags = ["--site-url", host.url]) => run(["build", file, "--out", folder, ...configured, ...flags]);
  const { status, stderr } = await build();
  assert.equal(status, 0, stderr);

  const search = async (...args) => JSON.parse((await run(["search", folder, "--json", ...args])).stdout);
  async function edge(settings = "") {
    const started = await startWorker(`[[source]]\nname = "art"\nkind = "index"\nurl = "${host.url}"\n${settings}`);
    whenDone(() => started.stop());
    return started;
  }
  return { folder, url: host.url, sent: host.sent, stderr, build, search, edge };
}
