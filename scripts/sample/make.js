// Makes www/sample/ anew: `node scripts/sample/make.js`. Every record, maker and place is invented.
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { launchChromium } from "../../tests/support/chromium.js";
import { paint } from "./paint.js";

const COUNT = 216;
const folder = join(import.meta.dirname, "../../www/sample");

const PLACES = ["Skerrow", "Lantern Quay", "Merrowmouth", "Ansel Sound", "Cold Ferry", "Île Verrine", "Tarnwick", "Oster Fen", "Gannet Head"];
const MAKERS = [
  "Ottilie Varnholt", "Edwin Tarrowby", "Míša Dolenská", "Honor Quillfeather", "Anouk Verrine", "Tobias Wrenmoor",
  "Ingrith Solvane", "Caspar Oddleigh", "Perpetua Lowenmere", "Rémy Aubercourt", "Sunniva Harkaway",
];
const MOODS = [
  { hour: "Dawn", hue: "Rose", colours: ["#f7e8d8", "#eeb59a", "#9a8fa8", "#565a7c", "#272a41"] },
  { hour: "Noon", hue: "Blue", colours: ["#f1f3ec", "#cfe0dc", "#6f9fb8", "#2d5f82", "#15293d"] },
  { hour: "Evening", hue: "Ochre", colours: ["#f6e7c1", "#e5ac55", "#b46a3c", "#6b3f35", "#2b1d1d"] },
  { hour: "Spring", hue: "Green", colours: ["#f0f1dc", "#d6d997", "#7fa37c", "#3d6b5a", "#18302b"] },
  { hour: "Winter", hue: "Grey", colours: ["#f1f0ee", "#d8d3cc", "#98a1a8", "#59646f", "#23292f"] },
  { hour: "Autumn", hue: "Red", colours: ["#f5e4cf", "#e39a5f", "#b8492f", "#73272a", "#2a1519"] },
  { hour: "Dusk", hue: "Indigo", colours: ["#e3dcd0", "#d9b47c", "#5b6b93", "#2f3a63", "#141830"] },
];
const KINDS = [
  { style: "sea", type: "Paintings", motifs: ["Harbour", "Fishing Boats", "Regatta"], media: ["Oil on canvas", "Oil on board"], subjects: ["Sea", "Boats", "Harbour"], size: [900, 680], title: (motif, place, mood) => `${motif} at ${place}, ${mood.hour}` },
  { style: "pot", type: "Ceramics", motifs: ["Vase", "Bowl", "Bottle", "Jar"], media: ["Glazed stoneware", "Tin-glazed earthenware"], subjects: ["Vessels"], size: [720, 900], title: (motif, place, mood) => `${mood.hue} ${place} ${motif}` },
  { style: "land", type: "Paintings", motifs: ["Orchard", "Mountains", "Poplars"], media: ["Oil on canvas", "Tempera on panel"], subjects: ["Landscape", "Hills"], size: [900, 640], title: (motif, place, mood) => `${mood.hour}: ${motif} near ${place}` },
  { style: "plant", type: "Drawings", motifs: ["Fern", "Aster", "Wild Rose"], media: ["Watercolour on paper"], subjects: ["Plants", "Botanical studies"], size: [680, 900], title: (motif, place) => `${motif} from ${place}` },
  { style: "cloth", type: "Textiles", motifs: ["Chevron", "Roundel", "Diamond"], media: ["Woven wool", "Block-printed linen"], subjects: ["Pattern"], size: [640, 800], title: (motif, _, mood) => `${motif} Hanging in ${mood.hue}` },
  { style: "print", type: "Prints", motifs: ["Circles", "Sails", "Columns"], media: ["Screenprint", "Colour woodcut"], subjects: ["Abstraction"], size: [760, 900], title: (motif, _, mood) => `${motif}, ${mood.hue} State` },
];

let seed = 1851;
/** @type {(count: number) => number} */
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
/** @type {<T>(list: T[]) => T} */
const pick = (list) => list[below(list.length)];

await rm(join(folder, "pictures"), { recursive: true, force: true });
await mkdir(join(folder, "pictures"), { recursive: true });
const browser = await launchChromium();
const page = await browser.newPage();
const lines = [];
for (let id = 1; id <= COUNT; id++) {
  const kind = KINDS[(id - 1 + Math.floor((id - 1) / KINDS.length)) % KINDS.length];
  const [motif, place, mood, maker] = [pick(kind.motifs), pick(PLACES), pick(MOODS), below(MAKERS.length)];
  const [width, height] = kind.size;
  const [year, scale] = [1850 + maker * 9 + below(25), 0.04 + below(8) / 100];
  const url = await page.evaluate(paint, { style: kind.style, motif, colours: mood.colours, seed, width, height });
  const picture = `pictures/${id}.webp`;
  await writeFile(join(folder, picture), Buffer.from(url.split(",")[1], "base64"));
  lines.push(JSON.stringify({
    id,
    object_number: `${year + 30}.${id}`,
    title: kind.title(motif, place, mood),
    artist: MAKERS[maker],
    date: pick([`${year}`, `${year}`, `c. ${year}`, `${year}–${year + 2}`]),
    type: kind.type,
    medium: pick(kind.media),
    dimensions: `${Math.round(height * scale)} × ${Math.round(width * scale)} cm`,
    place,
    credit: "Invented for the Vitrine demo",
    subjects: [...new Set([...kind.subjects, motif])],
    picture,
  }));
}
await browser.close();
await writeFile(join(folder, "collection.jsonl"), `${lines.join("\n")}\n`);
