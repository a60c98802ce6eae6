// A stand-in for each kind of repository. Each refuses, and notes, a request that breaks its protocol.
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "../stand-in.js";
import { collectionspace } from "./collectionspace.js";
import { contentdm } from "./contentdm.js";
import { gateway } from "./gateway.js";
import { ibase } from "./ibase.js";
import { oasis } from "./oasis.js";
import { omeka } from "./omeka.js";
import { API_KEY, LOG_IN, records } from "./records.js";
import { snapshot } from "./snapshot.js";
import { solr } from "./solr.js";
import { waramu } from "./waramu.js";

const PROTOCOLS = { ibase, collectionspace, "collectionspace-gateway": gateway, oasis, waramu, index: snapshot, "omeka-classic": omeka, contentdm, json: solr };
const WITH_LOG_IN = ["ibase", "collectionspace", "oasis", "waramu"];
export const KINDS = Object.keys(PROTOCOLS);

/** Set `delay` in milliseconds, or `fault` to take calls over. A protocol may read further settings. */
export async function startRepository(kind, name = kind, held = records()) {
  const repository = { name, records: held, calls: [], refusals: [], delay: 0, fault: undefined };
  const server = await listen(async (request, response) => {
    const url = new URL(request.url, server.origin);
    const call = { method: request.method, target: request.url, path: url.pathname.slice(1), params: url.searchParams, headers: request.headers, body: await text(request) };
    repository.calls.push(call);
    if (repository.delay) await sleep(repository.delay);
    let reply;
    try {
      reply = answer(call);
    } catch (refusal) {
      repository.refusals.push(`${request.url} ${call.body}: ${refusal.message}`);
      reply = { status: 400, type: "text/plain", body: "refused" };
    }
    if (repository.fault?.(response, reply, call)) return;
    response.writeHead(reply.status, { "Content-Type": reply.type, "Content-Length": Buffer.byteLength(reply.body), ...reply.headers }).end(reply.body);
  });
  Object.assign(repository, server);
  const answer = await PROTOCOLS[kind](repository);
  const prefix = name.toUpperCase().replaceAll("-", "_");
  const logIn = { [`${prefix}_USERNAME`]: LOG_IN.username, [`${prefix}_PASSWORD`]: LOG_IN.password };
  const { path = "", settings: own = "", tables = "" } = repository;
  return Object.assign(repository, {
    config: (settings = "") => `[[source]]\nname = "${name}"\nkind = "${kind}"\nurl = "${server.origin}/api${path}"\n${own}\n${settings}\n${tables}\n`,
    secrets: { ...(WITH_LOG_IN.includes(kind) && logIn), ...(kind === "json" && { [`${prefix}_KEY`]: API_KEY }) },
  });
}
