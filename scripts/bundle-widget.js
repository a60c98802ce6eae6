// Bundles the widget: `node scripts/bundle-widget.js WASM_PACK_FOLDER OUT_FOLDER`.
// Every file but the loader and the page gets a hashed name under assets/.
import { copyFile, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const [wasmFolder, out] = process.argv.slice(2).map((folder) => resolve(folder));
const web = resolve(import.meta.dirname, "../widget/web");

/** @type {import("esbuild").Plugin} */
const widgetImports = {
  name: "widget-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /^#wasm/ }, ({ path }) => ({ path: join(wasmFolder, path.split("/")[1] ?? "widget.js") }));
    // As text, for adoptedStyleSheets: a strict CSP allows neither <style> nor a third party's <link>.
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({ entryPoints: [path], bundle: true, minify: true, write: false });
      return { contents: outputFiles[0].text.trim(), loader: "text" };
    });
  },
};

await rm(out, { recursive: true, force: true });
await build({
  entryPoints: [join(web, "vitrine.ts")],
  outdir: out,
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2022",
  loader: { ".wasm": "file" },
  chunkNames: "assets/[name]-[hash]",
  assetNames: "assets/[name]-[hash]",
  plugins: [widgetImports],
});
for (const file of ["index.html", "_headers"]) await copyFile(join(web, file), join(out, file));
