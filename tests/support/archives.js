// Writes archives and workbooks byte by byte, so that a test can put in them what no tool would.
import { crc32, deflateRawSync } from "node:zlib";
import { escapeXml } from "./stand-in.js";

/** `files` are contents by name. A content of `{ linksTo }` is a symbolic link, and `{ size }` only states one. */
export function tar(files) {
  const entry = ([name, content]) => {
    const bytes = Buffer.from(content.linksTo || content.size ? "" : content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write("0000644", 100);
    header.write((content.size ?? bytes.length).toString(8).padStart(11, "0"), 124);
    header.write(`        ${content.linksTo ? `2${content.linksTo}` : "0"}`, 148);
    header.write("ustar\x0000", 257);
    header.write(`${header.reduce((sum, byte) => sum + byte).toString(8).padStart(6, "0")}\0`, 148);
    return Buffer.concat([header, bytes, Buffer.alloc(-bytes.length & 511)]);
  };
  return Buffer.concat([...Object.entries(files).map(entry), Buffer.alloc(1024)]);
}

/** Little-endian numbers, each given with its width in bytes. */
function numbers(...pairs) {
  const one = ([value, width]) => {
    const bytes = Buffer.alloc(width);
    bytes.writeUIntLE(value, 0, width);
    return bytes;
  };
  return Buffer.concat(pairs.map(one));
}

export function zip(files) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content.size ? "" : content)];
    const packed = deflateRawSync(bytes);
    const shared = numbers([20, 2], [0x800, 2], [8, 2], [0x210000, 4], [crc32(bytes), 4], [packed.length, 4], [content.size ?? bytes.length, 4], [name.length, 2], [0, 2]);
    entries.push(Buffer.concat([Buffer.from("PK\x03\x04"), shared, name, packed]));
    directory.push(Buffer.concat([Buffer.from("PK\x01\x02\x14\0"), shared, Buffer.alloc(10), numbers([offset, 4]), name]));
    offset += entries.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers([0, 4], [entries.length, 2], [entries.length, 2], [listing.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...entries, listing, Buffer.from("PK\x05\x06"), end]);
}

/** `sheets` are rows of text, by name. */
export function workbook(sheets) {
  const SCHEMAS = "http://schemas.openxmlformats.org";
  const cell = (text) => `<c t="inlineStr"><is><t>${escapeXml(text)}</t></is></c>`;
  const sheet = (rows) => `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`;
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="${SCHEMAS}/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const each = (write) => Object.keys(sheets).map(write).join("");
  return zip({
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": `<Relationships>${relation("r", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${SCHEMAS}/officeDocument/2006/relationships"><sheets>${each((name, at) => `<sheet name="${name}" r:id="s${at}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, at) => relation(`s${at}`, "worksheet", `worksheets/${at}.xml`))}</Relationships>`,
    ...Object.fromEntries(Object.values(sheets).map((rows, at) => [`xl/worksheets/${at}.xml`, sheet(rows)])),
  });
}

/** One grey pixel. */
export function tiff() {
  const tags = [[256, 1], [257, 1], [258, 8], [259, 1], [262, 1], [273, 8], [278, 1], [279, 1]];
  const entries = tags.map(([tag, value]) => numbers([tag, 2], [3, 2], [1, 4], [value, 4]));
  return Buffer.concat([Buffer.from("II*\0"), numbers([10, 4], [128, 2], [tags.length, 2]), ...entries, Buffer.alloc(4)]);
}
