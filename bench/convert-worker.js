// Runs in workerd: converts the posted XML `times` times, with our wasm or with fast-xml-parser.
import { XMLParser } from "fast-xml-parser";
import { Converter, initSync, take_peak } from "convert-glue";
import module from "./convert_bg.wasm";

const { memory } = initSync({ module });
const parser = new XMLParser({ ignoreAttributes: false });
let converter;

export default {
  /** @type {(request: Request, env: { CONFIG: string }) => Promise<Response>} */
  async fetch(request, env) {
    converter ??= new Converter(env.CONFIG);
    const { using, times, items } = Object.fromEntries(new URL(request.url).searchParams);
    const xml = new Uint8Array(await request.arrayBuffer());
    const before = memory.buffer.byteLength;
    take_peak();
    let json = "";
    for (let round = 0; round < Number(times); round++) {
      json = using === "wasm" ? await converter.convert(xml, Number(items)) : JSON.stringify(parser.parse(new TextDecoder().decode(xml)));
    }
    return new Response(json, { headers: { "X-Grown": String(memory.buffer.byteLength - before), "X-Peak": String(take_peak()) } });
  },
};
