import { execFileSync } from "node:child_process";

export default function (config) {
  config.on("eleventy.after", ({ directories }) => {
    const command = "node_modules/vitrine/npm/vitrine.js";
    execFileSync("node", [command, "build", "objects.csv", "--out", `${directories.output}collection`]);
  });
}
