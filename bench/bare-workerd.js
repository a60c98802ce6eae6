// The Worker in workerd without Miniflare, whose own isolates start after ours. Starting any isolate makes V8 drop
// all baseline wasm code, and with it what the Worker compiled at start-up.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import workerd from "workerd";
import { COMPATIBILITY_DATE } from "../dist/edge/worker-options.mjs";
import { ROOT, folderWith } from "../tests/support/vitrine.js";

/** Another Worker in the same process, for getting workerd's own first uses over with. */
const NEIGHBOUR = "export default { fetch: async (request) => new Response(await (await fetch(request.url.split('?')[1])).arrayBuffer()) }";

/**
 * It has no Cache API, as on workers.dev.
 * @param {Record<string, string>} variables
 * @param {{ neighbourStartsLater?: boolean, v8Flags?: string[] }} [options]
 */
export async function startBareWorkerd(variables, { neighbourStartsLater = false, v8Flags = [] } = {}) {
  const bindings = Object.entries(variables).map(([name, text]) => `(name = "${name}", text = ${JSON.stringify(text)})`);
  const worker = (name, rest) => `(name = "${name}", worker = (compatibilityDate = "${COMPATIBILITY_DATE}", globalOutbound = "loopback", ${rest}))`;
  const workers = [
    worker("neighbour", `modules = [(name = "main", esModule = ${JSON.stringify(NEIGHBOUR)})]`),
    worker("vitrine", `bindings = [${bindings}], modules = [(name = "index.js", esModule = embed "index.js"), (name = "index_bg.wasm", wasm = embed "index_bg.wasm")]`),
  ];
  if (neighbourStartsLater) workers.reverse();
  const sockets = ["neighbour", "vitrine"].map((name) => `(name = "${name}", address = "127.0.0.1:0", http = (), service = "${name}")`);
  const config = `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (v8Flags = ${JSON.stringify(v8Flags)}, sockets = [${sockets}],
      services = [(name = "loopback", network = (allow = ["local"])), ${workers}]);`;
  const built = ["index.js", "index_bg.wasm"].map((name) => [name, readFileSync(`${ROOT}/dist/edge/${name}`)]);
  const folder = folderWith({ "config.capnp": config, ...Object.fromEntries(built) });

  const child = spawn(workerd.default, ["serve", "config.capnp", "--control-fd=3"], { cwd: folder, stdio: ["ignore", "ignore", "ignore", "pipe"] });
  const origins = {};
  for await (const line of createInterface(child.stdio[3])) {
    const { socket, port } = JSON.parse(line);
    origins[socket] = `http://127.0.0.1:${port}`;
    if (origins.vitrine && origins.neighbour) break;
  }
  if (!origins.vitrine) throw new Error("workerd did not start");
  return { url: origins.vitrine, neighbour: origins.neighbour, pid: child.pid, stop: () => (child.kill("SIGKILL"), once(child, "exit")) };
}
