// Runs wrangler, with everything that would call Cloudflare turned off.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { serving } from "./processes.js";
import { ROOT, folderWith } from "./vitrine.js";

export const WRANGLER = join(ROOT, "node_modules/wrangler/bin/wrangler.js");
export const WRANGLER_ENV = { ...process.env, XDG_CONFIG_HOME: folderWith(), WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true", CLOUDFLARE_CF_FETCH_ENABLED: "false", NO_COLOR: "1" };

export const dryRun = async (folder, ...flags) => (await promisify(execFile)("node", [WRANGLER, "deploy", "--dry-run", "--cwd", folder, ...flags], { env: WRANGLER_ENV })).stdout;

export const wranglerDev = (t, folder) => serving(t, ["node", WRANGLER, "dev", "--cwd", folder, "--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0"], { env: WRANGLER_ENV });
