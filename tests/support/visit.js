// A museum's site on an origin of its own, and a visitor to it in Chromium.
import { launchHeadlessShell } from "./chromium.js";
import { listen } from "./stand-in.js";

export const PHONE = { width: 360, height: 740 };
export const DESKTOP = { width: 1280, height: 900 };

export async function startSite(launch = launchHeadlessShell) {
  const pages = new Map();
  const server = await listen((request, response) => {
    const { html, headers } = pages.get(request.url.split("?")[0]) ?? {};
    response.writeHead(html ? 200 : 204, { "Content-Type": "text/html; charset=utf-8", ...headers }).end(html);
  });
  const browser = await launch();

  /** Opens a page that embeds `edge`'s widget, unless `body` has its own script. `prepare` runs before the page loads. */
  async function visit(edge, { body = "<vitrine-search></vitrine-search>", head = "", lang = "en", search = "", headers, prepare, ...options } = {}) {
    const path = `/page-${pages.size}`;
    const html = `<!doctype html><html lang="${lang}"><meta name="viewport" content="width=device-width"><title>Museum</title>${head}
      ${edge ? `<script type="module" src="${edge.url}/vitrine.js"></script>` : ""}<body><main><h1>Collection</h1>${body}</main>`;
    pages.set(path, { html, headers });
    const context = await browser.newContext({ viewport: DESKTOP, ...options });
    const page = withHelpers(await context.newPage());
    await prepare?.(page);
    await page.goto(server.origin + path + search, { waitUntil: "commit" });
    return page;
  }
  async function closePages() {
    for (const context of browser.contexts()) {
      // A route that is still answering a request made ahead would otherwise fail as its page closes.
      await Promise.all([context, ...context.pages()].map((routed) => routed.unrouteAll({ behavior: "ignoreErrors" })));
      await context.close();
    }
  }
  return { visit, browser, closePages, stop: () => closePages().then(() => Promise.all([browser.close(), server.stop()])) };
}

export function withHelpers(page) {
  page.setDefaultTimeout(15_000);
  page.problems = [];
  page.requested = [];
  page.on("pageerror", (error) => page.problems.push(String(error)));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && page.problems.push(message.text()));
  page.on("request", (request) => page.requested.push(request.url()));
  page.part = (name) => page.locator(`[part~="${name}"]`);
  page.statusSays = (text) => page.part("status").filter({ hasText: text }).first().waitFor({ state: "attached" });
  page.searchFor = async (text) => {
    await page.part("input").fill(text);
    await page.keyboard.press("Enter");
  };
  page.params = () => Object.fromEntries(new URL(page.url()).searchParams);
  page.focused = () =>
    page.evaluate(() => {
      const element = document.activeElement.shadowRoot?.activeElement;
      return { part: element?.getAttribute("part"), text: element?.textContent };
    });
  page.picturesLoaded = () =>
    page.waitForFunction(() =>
      [...document.querySelector("vitrine-search").shadowRoot.querySelectorAll("img")].every((image) => image.complete || image.getBoundingClientRect().top > innerHeight),
    );
  return page;
}

/** Holds requests that match `pattern` until the returned function is called. */
export async function hold(page, pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => released.then(() => route.continue()).catch(() => {}));
  return release;
}
