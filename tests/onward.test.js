// A record worth reading, and the ways on from it: in the command, the Worker and the widget.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { violations } from "./support/states.js";
import { publish } from "./support/published.js";
import { PICTURE } from "./support/repositories/records.js";
import { seeded } from "./support/seeded.js";
import { PHONE, startSite } from "./support/visit.js";
import { SAMPLE, folderWith, jsonLines, realData, run } from "./support/vitrine.js";

const browser = await startSite();
after(browser.stop);
afterEach(browser.closePages);
const stops = [];
after(() => Promise.all(stops.map((stop) => stop())));
const whenDone = (stop) => stops.push(stop);
const exportOf = (records) => join(folderWith({ "objects.jsonl": jsonLines(records), "jug.webp": PICTURE }), "objects.jsonl");

const JUG = {
  id: 1,
  number: "1950.1",
  credit: "Ada Fenwick",
  inscription: "AF",
  dimensions: "20 cm",
  medium: "Stoneware",
  description: "A tall jug.\nIt has a blue band.",
  acquired: "1850",
  title: "Harbour jug",
  maker: "Ada Fenwick (British, 1801–1870); Tom Orrel",
  date: "1850",
  type: "Ceramics",
  rights: "CC0",
  picture: "jug.webp",
};
const OTHERS = [2, 3, 4].map((id) => ({ id, title: `Harbour bowl ${id}`, maker: "Tom Orrel", date: `19${id}0`, type: "Glass", medium: "Glass", picture: "jug.webp", warning: id === 4 ? "Human remains" : "" }));
const FIELDS = JSON.stringify(["number", "credit", "inscription", "dimensions", "medium", "description", "maker", "date", "acquired", "rights", "warning"]);
const CONFIG = `[site]\nname = "Quay Museum"\nnotice = "Some records may distress."\n[export]\ncover = "warning"\nfields = ${FIELDS}\nfacets = ["medium"]`;
const small = await publish(whenDone, exportOf([JUG, ...OTHERS]), CONFIG);
const sample = await publish(whenDone, SAMPLE);
const [smallEdge, sampleEdge] = [await small.edge(), await sample.edge()];

const readingOf = (text) =>
  text.evaluate((node) => ({
    makers: [...node.querySelectorAll(".maker, [part=maker]")].map((own) => own.textContent),
    prose: [...node.querySelectorAll(".prose, [part=prose]")].map((own) => own.textContent),
    labels: [...node.querySelectorAll("dt")].map((own) => own.textContent),
    links: [...node.querySelectorAll(".maker a, [part=maker] a, dd a")].map((own) => (own.search ? String(new URLSearchParams(own.search)) : own.href)),
  }));

for (const [name, host] of [["a build", small], ["a snapshot", smallEdge]]) {
  test(`${name}: a record reads alike in the widget and on its page, which its links give`, async () => {
    const page = await browser.visit(host, { permissions: ["clipboard-read", "clipboard-write"] });
    await page.part("notice").getByText("Some records may distress.").waitFor();
    const card = page.part("link").first();
    const address = await card.getAttribute("href");
    assert.match(address, /\/item\/(art\/1|1\.html)$/);
    await card.click();
    await page.part("similar-item").first().waitFor();
    const inWidget = await readingOf(page.locator("dialog .text"));
    assert.deepEqual(inWidget, {
      makers: ["Ada Fenwick (British, 1801–1870)", "Tom Orrel"],
      prose: ["A tall jug.", "It has a blue band."],
      labels: ["Type", "Medium", "Dimensions", "Inscription", "Credit", "Acquired", "Object number", "Rights"],
      links: ["f.maker=Ada+Fenwick", "f.maker=Tom+Orrel", "f.type=Ceramics", "f.medium=Stoneware", "https://creativecommons.org/publicdomain/zero/1.0/"],
    });
    assert.equal(await page.part("download").count(), 1);
    assert.deepEqual(await violations(page), []);

    const copied = async (part, said) => {
      await page.part(part).click();
      await page.getByText(said).waitFor();
      return page.evaluate(() => navigator.clipboard.readText());
    };
    assert.equal(await copied("copy", "Link copied"), address);
    const citation = await copied("cite", "Citation copied");
    assert.equal(citation, `Ada Fenwick; Tom Orrel, Harbour jug, 1850. Quay Museum, 1950.1. ${address}`);

    await page.goto(address);
    assert.deepEqual(await readingOf(page.locator(".text")), inWidget);
    assert.equal(await page.locator(".citation").textContent(), citation);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(await violations(page), []);
    }
    await page.getByRole("link", { name: "Stoneware" }).click();
    await page.statusSays("1 result");
    assert.equal(await page.getByRole("checkbox", { name: "Stoneware" }).isChecked(), true);
  });

  test(`${name}: a covered picture is not fetched until the visitor asks`, async () => {
    const page = await browser.visit(host, { search: "?q=%22bowl+4%22" });
    await page.part("cover").click();
    await page.part("detail").getByText("Human remains").first().waitFor();
    assert.equal(await page.locator("[part=item] img, .gallery img").count(), 0);
    assert.deepEqual(await violations(page), []);
    await page.part("uncover").click();
    await page.locator(".stage img").waitFor();
    assert.ok(await page.evaluate(() => document.activeElement.shadowRoot.activeElement.matches(".gallery")));
  });
}

test("plain results pass axe", async () => {
  const page = await browser.visit(undefined, { viewport: PHONE, prepare: (own) => own.route("**/vitrine.js", (route) => route.abort()) });
  await page.goto(`${sampleEdge.url}/?q=oil`);
  assert.equal(await page.locator(".cards li").count(), 24);
  assert.deepEqual(await violations(page), []);
});

for (const [name, host] of [["a build", sample], ["a snapshot", sampleEdge]]) {
  test(`${name}: a maker, a similar work and all similar works lead on`, async () => {
    const page = await browser.visit(host, { search: "?q=harbour&from=1800" });
    await page.part("link").first().click();
    const title = await page.part("similar-item").locator("[part=title]").first().textContent();
    assert.equal(await page.part("similar-item").count(), 6);
    await page.part("similar-item").first().click();
    await page.part("detail").getByRole("heading", { name: title, level: 2 }).waitFor();
    assert.equal(await page.part("detail").evaluate((dialog) => dialog.scrollTop), 0);
    await page.part("more-similar").click();
    await page.statusSays("12 results");
    await page.part("filter").getByText(/^Similar to ./).waitFor();
    assert.deepEqual(Object.keys(page.params()), ["like"]);

    await page.part("link").first().click();
    await page.part("detail").locator("[part=maker] [part=value]").click();
    await page.locator("dialog[open]").waitFor({ state: "detached" });
    assert.deepEqual(Object.keys(page.params()), ["f.maker"]);
    assert.deepEqual(page.problems, []);
  });

  test(`${name}: a swatch and a bar of the timeline are chosen by keyboard, with the words`, async () => {
    const page = await browser.visit(host, { search: "?q=oil" });
    await page.getByRole("button", { name: "Blue" }).press("Enter");
    await page.part("filter").getByText("Blue").waitFor();
    const { total } = await sample.search("oil", "--colour", page.params().colour);
    assert.ok(total > 1 && total < (await sample.search("oil")).total);
    await page.statusSays(`${total} results`);

    await page.part("timeline").locator("summary").press("Enter");
    const bar = page.locator("[part=bar]:enabled").first();
    const [, from, to, count] = (await bar.ariaSnapshot()).match(/(\d+)–(\d+) ?, (\d+) result/);
    await bar.press("Space");
    await page.locator("[part=status] .count").getByText(new RegExp(`^${count} result`)).waitFor();
    assert.deepEqual([page.params().from, page.params().to, (await page.focused()).part, await bar.getAttribute("aria-pressed")], [from, to, "bar", "true"]);
    assert.deepEqual(await violations(page), []);
    await page.goBack();
    await page.statusSays(`${total} results`);
  });
}

test("a control shows only where it works", async () => {
  const plain = await publish(whenDone, exportOf([1, 2].map((id) => ({ id, title: "Jug", type: "Jugs", picture: "https://pictures.example/1.jpg" }))));
  const page = await browser.visit(plain, { prepare: (own) => own.route("https://pictures.example/**", (route) => route.abort()) });
  await page.part("facet").waitFor();
  assert.equal(await page.locator("[part=colours], [part=timeline]").count(), 0);
  assert.match((await run(["search", plain.folder, "--colour", "ff0000"])).stderr, /no colours/);
  assert.match((await run(["search", plain.folder, "--like", "9"])).stderr, /not_found/);
  assert.equal((await (await plain.edge()).search({ colour: "red" })).code, "invalid_filter");

  const hiding = await small.edge('hide_fields = ["date"]');
  const { similar, timeline } = (await hiding.get("/v1/about")).json;
  assert.deepEqual([similar, timeline, (await hiding.get("/v1/facet?name=_years")).code], [undefined, undefined, "invalid_filter"]);
});

test("similar works share rare words, and are not all of one sketchbook", async () => {
  const pages = Array.from({ length: 30 }, (_, at) => ({ title: `Lighthouse study ${at}`, maker: "Ada Fenwick", date: "1820" }));
  const alike = ["Tom Orrel", "Ann Voss", "Jo Marsh"].map((maker) => ({ title: "The lighthouse", maker, date: "1900" }));
  const unlike = Array.from({ length: 40 }, (_, at) => ({ title: `Portrait ${at}`, maker: `Painter ${at}`, date: "1820" }));
  const site = await publish(whenDone, exportOf([...pages, ...alike, ...unlike].map((record, at) => ({ id: at + 1, ...record }))));
  const six = (await site.search("--like", "1")).items.slice(0, 6);
  assert.ok(six.every(({ id, title }) => id !== "1" && /lighthouse/i.test(title)));
  assert.equal(six.filter(({ maker }) => maker === "Ada Fenwick").length, 3);
});

test("each bar of a timeline counts what its years would find", async () => {
  const random = seeded(7);
  const starts = [-9000, -40, 1490, 1750, 1751, 1899, 1900, 1900, 1950, 2020];
  const dated = Array.from({ length: 300 }, (_, at) => random.pick(starts.slice(at ? 1 : 0, at ? 10 : 1))).map((first, at) => ({ id: at + 1, title: at % 3 ? "Jug" : "Bowl", begin: first, end: first + random.pick([0, 1, 60]) }));
  const edge = await (await publish(whenDone, exportOf(dated), '[export]\nyears = ["begin", "end"]')).edge();
  for (const q of ["", "jug", "bowl 1900"]) {
    const { values } = (await edge.get(`/v1/facet?${new URLSearchParams({ q, name: "_years", from: 1990 })}`)).json;
    assert.ok(values.length > 3 && values.length <= 12, `${values.length} bars`);
    for (const { value, count } of values) {
      const [from, to] = value.split("/");
      assert.equal((await edge.search({ q, from, to })).json.total, count, value);
    }
  }
});

const chicago = realData("chicago/records.jsonl");
test("Chicago's bluest, reddest and most golden paintings are different ones", chicago.options, async () => {
  const site = await publish(whenDone, chicago.path);
  const firsts = [];
  for (const colour of ["3f6cab", "b02a25", "d1a833"]) {
    const { total, items } = await site.search("--colour", colour);
    assert.ok(total >= 5 && total <= 60, `${total} for ${colour}`);
    firsts.push(...items.slice(0, 3).map(({ id }) => id));
  }
  assert.equal(new Set(firsts).size, 9);
});
