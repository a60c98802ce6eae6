// What may stand round a repository, and cost calls of its own.
import { request as send } from "node:http";
import { listen } from "../stand-in.js";

const FIELDS = ["title", "objectNumber", "artist", "creator", "maker", "date"];

/** A LAKE schema with so many types. */
export async function schemaOf(t, types) {
  const schema = { calls: 0 };
  const subtypes = Array.from({ length: types }, (_, at) => ({ uri: `https://terms.example/type#T${at}`, label: `Type ${at}`, acceptMimeTypes: [] }));
  const properties = FIELDS.map((name) => ({ uri: `https://terms.example/onto#${name}`, label: name, viewable: true }));
  const server = await listen(({ url }, response) => {
    schema.calls++;
    response.end(JSON.stringify({ results: url.endsWith("/subtypes") ? subtypes : properties }));
  });
  t.after(server.stop);
  return Object.assign(schema, server);
}

/** The repository behind a server that redirects from its old path. */
export async function redirectingTo(t, repository, status) {
  const moved = { hops: 0, secrets: repository.secrets };
  const server = await listen((request, response) => {
    const { url, method, headers } = request;
    if (url.startsWith("/old")) {
      moved.hops++;
      return response.writeHead(status, { Location: url.replace("/old", "/api") }).end();
    }
    const passBack = (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers));
    request.pipe(send(repository.origin + url, { method, headers }, passBack));
  });
  t.after(server.stop);
  moved.config = (settings) => repository.config(settings).replaceAll(`${repository.origin}/api`, `${server.origin}/old`);
  return moved;
}
