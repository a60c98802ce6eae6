// What the bundler makes of files that are not scripts.

declare module "*.css" {
  const minifiedText: string;
  export default minifiedText;
}

declare module "*.wasm" {
  const hashedFileName: string;
  export default hashedFileName;
}
