declare module "cloudflare:workers" {
  export const env: Record<string, unknown>;
  export class WorkerEntrypoint {
    constructor(ctx: object, env: Record<string, unknown>);
    ctx: object;
    env: Record<string, unknown>;
  }
}

/** What worker-build makes of the Rust. */
declare module "vitrine:wasm" {
  import { WorkerEntrypoint } from "cloudflare:workers";
  export default class extends WorkerEntrypoint {
    fetch(request: Request): Promise<Response>;
    mark(number: number): number;
  }
}

/** The files of a small built site, in base64, by path. */
declare module "vitrine:sample-index" {
  const files: Record<string, string>;
  export default files;
}

/** worker-build's own flag, which makes it start a new instance. */
declare const __worker_init_state: { criticalError: boolean };
