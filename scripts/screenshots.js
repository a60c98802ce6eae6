// Pictures every state of the widget at phone and desktop width, to be looked at:
// `node scripts/screenshots.js OUT_FOLDER [COLLECTION WORD [THEME]]`, after `make dist`.
import { join } from "node:path";
import { launchChromium } from "../tests/support/chromium.js";
import { THEMES, states, staticStates } from "../tests/support/states.js";
import { startStaticHost } from "../tests/support/static-host.js";
import { DESKTOP, PHONE, startSite } from "../tests/support/visit.js";
import { SAMPLE, folderWith, run, start } from "../tests/support/vitrine.js";

const [out, collection = SAMPLE, word = "oil", theme = "light"] = process.argv.slice(2);
const demo = await start(["demo", collection]);
const edge = { url: new URL((await fetch(`${demo.url}vitrine.js`)).url).origin };
const built = folderWith();
await run(["build", collection, "--out", built]);
const host = await startStaticHost(built, { headers: { "Access-Control-Allow-Origin": "*" } });
const site = await startSite(launchChromium);
const head = `<link rel="stylesheet" href="${demo.url}museum.css">${theme === "dark" ? "<style>vitrine-search { all: unset; --vitrine-accent: initial; --vitrine-background: initial }</style>" : ""}${THEMES[theme].head ?? ""}`;
for (const viewport of [PHONE, DESKTOP]) {
  for (const [name, { reach, ...state }] of Object.entries({ ...states(word), ...staticStates(word) })) {
    const page = await site.visit(name in states(word) ? edge : host, { ...state, ...THEMES[theme], head, viewport });
    await reach(page);
    await page.picturesLoaded();
    await page.waitForTimeout(300);
    await page.screenshot({ path: join(out, `${viewport.width}-${name}.png`) });
    await site.closePages();
  }
}
await Promise.all([site.stop(), demo.stop(), host.stop()]);
