// What the bundler makes of files that are not scripts.

declare module "*.css" {
  const minifiedText: string;
  export default minifiedText;
}

/** The hashed names of the scripts that run the search engine. */
declare const ENGINE_WORKER: string;
declare const OLDER_ENGINE_WORKER: string;

declare module "*.wasm" {
  const hashedFileName: string;
  export default hashedFileName;
}

/** The hashed name of the present engine's wasm. */
declare const ENGINE_WASM: string;
