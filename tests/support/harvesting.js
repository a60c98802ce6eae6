// Harvests a config into a site, and reads back all that it holds.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { folderWith, run } from "./vitrine.js";

export function harvesterOf(config) {
  const folder = folderWith({ "vitrine.toml": config });
  const [file, site] = [join(folder, "vitrine.toml"), join(folder, "site")];
  const args = ["build", "--config", file, "--out", site, "--pause", "0"];
  async function items() {
    const all = [];
    for (let page = 1; existsSync(site) && all.length === (page - 1) * 100; page++) {
      all.push(...JSON.parse((await run(["search", site, "--json", "--per-page", "100", "--page", String(page)])).stdout).items);
    }
    return all;
  }
  async function harvest(...flags) {
    const { status, stderr } = await run([...args, ...flags]);
    return { status, stderr, items: await items() };
  }
  return { folder, file, site, args, harvest };
}

export const sourceOf = (kind, url, settings = "") => `[[source]]\nname = "art"\nkind = "${kind}"\nurl = "${url}"\n${settings}\n`;
