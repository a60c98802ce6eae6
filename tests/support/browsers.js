// Chromium, Firefox and WebKit behind one small driver: open, run a script, click at a point, press keys.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer from "puppeteer-core";
import { launchChromium } from "./chromium.js";
import { listen } from "./stand-in.js";
import { until } from "./vitrine.js";

function find(...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = paths.find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH. \`make test\` installs it.`);
  return found;
}

/** Playwright's pages and Puppeteer's agree on all that is used here. */
const driverOf = (page, stop) => ({
  open: (url) => page.goto(url),
  run: (code) => page.evaluate(code),
  clickAt: (x, y) => page.mouse.click(x, y),
  press: (key) => page.keyboard.press(key),
  screenshot: () => page.screenshot(),
  stop,
});

async function chromium(viewport) {
  const browser = await launchChromium();
  return driverOf(await browser.newPage({ viewport }), () => browser.close());
}

async function firefox(viewport) {
  const executablePath = process.env.FIREFOX ?? find("firefox-esr", "firefox");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: viewport, timeout: 90_000 });
  return driverOf(await browser.newPage(), () => browser.close());
}

const WEBDRIVER_KEYS = { Enter: "\uE007", Escape: "\uE00C", Tab: "\uE004", Space: " ", ArrowDown: "\uE015" };

async function webkit({ width, height }) {
  const free = await listen();
  await free.stop();
  const command = ["-a", "-s", `-screen 0 ${width + 100}x${height + 100}x24`, find("WebKitWebDriver"), `--port=${new URL(free.origin).port}`];
  const server = spawn(find("xvfb-run"), command, { stdio: "ignore", detached: true, env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1" } });
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid);
  process.once("exit", kill);
  const call = async (path, body, method = body ? "POST" : "GET") => {
    const { value } = await (await fetch(free.origin + path, { method, body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  await until(() => call("/status").catch(() => false), 60);
  const session = `/session/${(await call("/session", { capabilities: {} })).sessionId}`;
  await call(`${session}/window/rect`, { width, height });
  const act = (type, actions) => call(`${session}/actions`, { actions: [{ type, id: type, actions }] });
  const button = (type) => ({ type, button: 0 });
  return {
    open: (url) => call(`${session}/url`, { url }),
    run: (code) => call(`${session}/execute/sync`, { script: `return ${code}`, args: [] }),
    clickAt: (x, y) => act("pointer", [{ type: "pointerMove", x, y }, button("pointerDown"), button("pointerUp")]),
    press: (key) => act("key", ["keyDown", "keyUp"].map((type) => ({ type, value: WEBDRIVER_KEYS[key] ?? key }))),
    screenshot: async () => Buffer.from(await call(`${session}/screenshot`), "base64"),
    stop: () => call(session, undefined, "DELETE").finally(() => (kill(), once(server, "exit"))),
  };
}

export const BROWSERS = { Chromium: chromium, Firefox: firefox, WebKit: webkit };

/** What a visitor can do and see in the page's widget. */
export function visitorOf(driver) {
  const ROOT = 'document.querySelector("vitrine-search")?.shadowRoot';
  const withElement = (selector, use) => driver.run(`((element) => element && (${use})(element))(${ROOT}?.querySelector(${JSON.stringify(selector)}))`);
  const middleOf = (element) => {
    element.scrollIntoView({ block: "center" });
    const { x, y, width, height } = element.getBoundingClientRect();
    return width && [Math.round(x + width / 2), Math.round(y + height / 2)];
  };
  const sees = (selector, pattern) => {
    const isShown = async () => pattern.test((await withElement(selector, (element) => element.getClientRects().length && element.textContent)) || "");
    return until(isShown, 30).catch(() => Promise.reject(new Error(`${selector} never showed ${pattern}`)));
  };
  return {
    ...driver,
    sees,
    withElement,
    click: async (selector) => driver.clickAt(...(await until(() => withElement(selector, middleOf), 30))),
    focusIs: (selector) => until(() => driver.run(`${ROOT}.activeElement?.matches(${JSON.stringify(selector)})`)),
    async type(text) {
      for (const key of text) await driver.press(key);
    },
  };
}
