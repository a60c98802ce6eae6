// What the bundler makes of files that are not scripts.

declare module "*.css" {
  const minifiedText: string;
  export default minifiedText;
}

/** The hashed name of the script that runs the search engine. */
declare const ENGINE_WORKERS: { present: string; older: string };

declare module "*.wasm" {
  const hashedFileName: string;
  export default hashedFileName;
}
