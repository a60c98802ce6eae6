// The invented collection that every stand-in repository holds, each in its own format.
import { readFileSync } from "node:fs";
import { ROOT } from "../vitrine.js";

export const PICTURE = readFileSync(`${ROOT}/www/sample/pictures/1.webp`);
export const LOG_IN = { username: "web-reader", password: "s3cret & <rare>" };
export const API_KEY = "s3cret/key+ &1";
export const JUGS = 57;
export const ODD_TITLES = ["a&pageindex=9", "50% #1", "Míša", "O'Keel's back\\slash", "<i>tilted & ]]>", "姫路城", "zq') OR ('qz_"];

export function records() {
  const titles = [...Array.from({ length: JUGS }, (_, index) => `Jug ${String(index + 1).padStart(2, "0")}`), ...ODD_TITLES];
  return titles.map((title, index) => ({
    id: String(101 + index),
    title,
    maker: index % 3 ? "Unknown potter" : "Quay Works",
    date: String(1900 - index),
    type: index % 2 ? "Ceramics" : "Glass",
    material: `Unobtainium${index}`,
  }));
}

export const holdsWords = (text, query) => query.toLowerCase().replaceAll('"', "").split(/\s+/).every((word) => word && text.toLowerCase().includes(word));
export const xml = (body, status = 200) => ({ status, type: "text/xml; charset=utf-8", body });
export const json = (value) => ({ status: 200, type: "application/json", body: JSON.stringify(value) });
export const picture = () => ({ status: 200, type: "image/webp", body: PICTURE });
export const missing = () => ({ status: 404, type: "text/plain", body: "" });
