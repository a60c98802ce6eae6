// Writes a zip and a TIFF byte by byte, so that a test needs no tool for them.
import { crc32, deflateRawSync } from "node:zlib";

/** Little-endian numbers, each given with its width in bytes. */
function numbers(...pairs) {
  const one = ([value, width]) => {
    const bytes = Buffer.alloc(width);
    bytes.writeUIntLE(value, 0, width);
    return bytes;
  };
  return Buffer.concat(pairs.map(one));
}

/** `files` are contents by name. */
export function zip(files) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const shared = numbers([20, 2], [0x800, 2], [8, 2], [0x210000, 4], [crc32(bytes), 4], [packed.length, 4], [bytes.length, 4], [name.length, 2], [0, 2]);
    entries.push(Buffer.concat([Buffer.from("PK\x03\x04"), shared, name, packed]));
    directory.push(Buffer.concat([Buffer.from("PK\x01\x02\x14\0"), shared, Buffer.alloc(10), numbers([offset, 4]), name]));
    offset += entries.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers([0, 4], [entries.length, 2], [entries.length, 2], [listing.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...entries, listing, Buffer.from("PK\x05\x06"), end]);
}

/** One grey pixel. */
export function tiff() {
  const tags = [[256, 1], [257, 1], [258, 8], [259, 1], [262, 1], [273, 8], [278, 1], [279, 1]];
  const entries = tags.map(([tag, value]) => numbers([tag, 2], [3, 2], [1, 4], [value, 4]));
  return Buffer.concat([Buffer.from("II*\0"), numbers([10, 4], [128, 2], [tags.length, 2]), ...entries, Buffer.alloc(4)]);
}
