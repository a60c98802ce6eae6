import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const WHOLE_BROWSER = ["chromium", "chromium-browser", "google-chrome"];

function findChromium(names) {
  const folders = process.env.PATH.split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!found) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");
  return found;
}

/** No name resolves but loopback, so a record's link to a real museum is never requested. */
function launch(names) {
  return chromium.launch({
    executablePath: findChromium(names),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost", "--disable-quic"],
  });
}

/** The browser as visitors have it. */
export const launchChromium = () => launch(WHOLE_BROWSER);

/** The same engine, where it is installed. It builds no window and toolbar for each visit, which is most of a short one's cost. */
export const launchHeadlessShell = () => launch(["chromium-headless-shell", ...WHOLE_BROWSER]);
