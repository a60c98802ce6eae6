// What a search engine does: follows a sitemap, and runs no script.
import assert from "node:assert/strict";
import { HtmlValidate } from "html-validate";

const validator = new HtmlValidate({ root: true, extends: ["html-validate:standard", "html-validate:document"], rules: { "require-sri": "off" }, elements: ["html5", { "vitrine-search": { flow: true } }] });

export const unescaped = (text) => text.replace(/&(lt|gt|quot|#39|amp);/g, (_, name) => ({ lt: "<", gt: ">", quot: '"', "#39": "'", amp: "&" })[name]);

export async function textAt(url) {
  const response = await fetch(url, { redirect: "manual" });
  assert.equal(response.status, 200, url);
  return response.text();
}

/** The addresses in a sitemap, or in all that it lists. */
export async function listedIn(sitemap) {
  const xml = await textAt(sitemap);
  const addresses = [...xml.matchAll(/<loc>(.*?)<\/loc>/g)].map(([, address]) => unescaped(address));
  if (!xml.includes("<sitemapindex")) return addresses;
  const pages = [];
  for (const part of addresses) pages.push(...(await listedIn(part)));
  return pages;
}

export function readPage(html) {
  const first = (pattern) => html.match(pattern)?.[1];
  const text = (pattern) => first(pattern) && unescaped(first(pattern));
  return {
    html,
    title: text(/<h1[^>]*>([^]*?)<\/h1>/),
    canonical: text(/<link rel="canonical" href="(.*?)"/),
    preview: (property) => text(new RegExp(`<meta property="og:${property}" content="([^]*?)"`)),
    data: JSON.parse(first(/<script type="application\/ld\+json">([^]*?)<\/script>/) ?? "null"),
  };
}

export async function crawl(sitemap) {
  const pages = [];
  for (const url of await listedIn(sitemap)) pages.push({ url, ...readPage(await textAt(url)) });
  return pages;
}

export async function assertValid(html) {
  const { results } = await validator.validateString(html);
  assert.deepEqual(results.flatMap(({ messages }) => messages.map(({ line, message }) => `${message} in ${html.split("\n")[line - 1]}`)), []);
}
