// Stand-ins with a Worker before them, for the length of one test.
import assert from "node:assert/strict";
import { after } from "node:test";
import { startEdge } from "../vitrine.js";
import { startWorker } from "../worker.js";
import { startRepository } from "./index.js";

export const UNCACHED = "[cache]\nfresh = 0\nstale = 0\n";

// At the end of the file, since a test's hook that fails skips the hooks that stop its servers.
const started = [];
after(() => assert.deepEqual(started.flatMap(({ refusals }) => refusals), []));

export async function repositoryFor(t, kind, name, records) {
  const repository = await startRepository(kind, name, records);
  started.push(repository);
  t.after(repository.stop);
  return repository;
}

export const edgeFor = (t, config, ...repositories) => edgeStartedBy(startWorker, t, config, repositories);

/** For a test of what `vitrine dev` itself does. */
export const devFor = (t, config, ...repositories) => edgeStartedBy(startEdge, t, config, repositories);

async function edgeStartedBy(start, t, config, repositories) {
  const edge = await start(config, Object.assign({}, ...repositories.map(({ secrets }) => secrets)));
  t.after(() => edge.stop());
  edge.item = (ref) => edge.get(`/v1/item?${new URLSearchParams({ ref })}`);
  edge.titles = async (params) => (await edge.search(params)).json.items.map(({ title }) => title);
  return edge;
}

export async function setting(t, kind, settings = "") {
  const repository = await repositoryFor(t, kind);
  return { repository, edge: await edgeFor(t, UNCACHED + repository.config(settings), repository) };
}
