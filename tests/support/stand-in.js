// An iBase server on loopback that a test can make misbehave.
import { once } from "node:events";
import { createServer } from "node:http";

export async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => (server.closeAllConnections(), new Promise((done) => server.close(done)));
  return { origin: `http://127.0.0.1:${server.address().port}`, stop };
}

export const escapeXml = (text) => String(text).replace(/[<>&"]/g, (c) => `&#${c.charCodeAt(0)};`);

export function itemXml({ id, title = `Jug ${id}`, thumbnail = "", page = "", type = "Ceramics", fields = {}, more = "" }) {
  const field = ([name, value]) => `<field name="${name}" type="text" label="${name}">${escapeXml(value)}</field>`;
  return `<item item-id="${id}" title="${escapeXml(title)}">
    <thumbnail src="${escapeXml(thumbnail)}" width="120" height="120"/>
    <userpage>${escapeXml(page)}</userpage>
    <itemType item-type-id="1" name="${type}"/>
    <record data-id="${id}">${Object.entries({ Artist: "Unknown potter", ...fields }).map(field).join("")}</record>${more}
  </item>`;
}

export function pageXml(items, params = new URLSearchParams()) {
  const [index, size] = [Number(params.get("pageindex") ?? 0), Number(params.get("resultsperpage") ?? items.length)];
  return `<?xml version="1.0" encoding="UTF-8"?>
<searchResult>
  <searchMetaData pageIndex="${index}" resultsPerPage="${size}" brief="${params.get("details") === "brief"}" results="${items.length}">
    <criteria>${escapeXml(params.get("criteria") ?? "")}</criteria>
  </searchMetaData>
  ${items.slice(index * size, (index + 1) * size).map(itemXml).join("\n")}
</searchResult>`;
}

export const errorXml = (description, detail) =>
  `<searchResult><error><description>${description}</description><detail><![CDATA[${detail}]]></detail></error></searchResult>`;

export const numbered = (count) => Array.from({ length: count }, (_, index) => ({ id: index + 1 }));

/** Set `items` (a list, or a function of the arguments), or take a call over with `misbehave`. */
export async function startStandIn() {
  const standIn = {
    files: {},
    reset: () => Object.assign(standIn, { items: numbered(3), misbehave: undefined, calls: [], mostInFlight: 0 }),
    callsFor: (criteria) => standIn.calls.filter((call) => call.params.get("criteria") === criteria),
  };
  let inFlight = 0;
  const server = await listen((request, response) => {
    const { pathname, searchParams: params } = new URL(request.url, "http://stand-in.test");
    standIn.calls.push({ url: request.url, params, headers: request.headers });
    standIn.mostInFlight = Math.max(standIn.mostInFlight, ++inFlight);
    response.on("close", () => inFlight--);
    if (pathname !== "/search") return (standIn.files[pathname] ?? (() => response.writeHead(404).end()))(response, request);
    const xml = pageXml(typeof standIn.items === "function" ? standIn.items(params) : standIn.items, params);
    const answer = () => response.writeHead(200, { "Content-Type": "text/xml" }).end(xml);
    return standIn.misbehave ? standIn.misbehave({ request, response, params, xml, answer }) : answer();
  });
  return Object.assign(standIn.reset(), server, { url: `${server.origin}/search` });
}
