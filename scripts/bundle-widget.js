// Bundles the widget: `node scripts/bundle-widget.js WASM_PACK_FOLDER DIST_FOLDER`.
// It is bundled twice: into widget/ for the Worker, and into site/ for `vitrine build`.
// Every file but the loader and the page gets a hashed name under assets/.
import { copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { basename, extname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const [wasmFolder, dist] = process.argv.slice(2).map((folder) => resolve(folder));
const web = resolve(import.meta.dirname, "../widget/web");

/**
 * @param {boolean} gzipWasm
 * @param {string} [engine] Which build of the engine stands for it.
 * @returns {import("esbuild").Plugin}
 */
const widgetImports = (gzipWasm, engine = "engine") => ({
  name: "widget-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /^#wasm\// }, ({ path }) => {
      const file = join(wasmFolder, basename(path).replace(/^engine/, engine));
      return gzipWasm && path.endsWith(".wasm") ? { path: `${basename(file)}.bin`, namespace: "gzip", pluginData: file } : { path: file };
    });
    bundler.onLoad({ filter: /./, namespace: "gzip" }, async ({ pluginData }) => ({ contents: gzipSync(await readFile(pluginData), { level: 9 }), loader: "file" }));
    // As text, for adoptedStyleSheets: a strict CSP allows neither <style> nor a third party's <link>.
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({ entryPoints: [path], bundle: true, minify: true, charset: "utf8", write: false });
      return { contents: outputFiles[0].text.trim(), loader: "text" };
    });
  },
});

/**
 * Gives each module that is loaded on demand its own copy of what it imports. esbuild would put shared code in files
 * of its own, which a browser learns of only once the module has come, a round trip later.
 * @type {import("esbuild").Plugin}
 */
const noSharedChunks = {
  name: "no-shared-chunks",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/[\w/-]+(\.json|\.css)?$/ }, ({ path, kind, resolveDir, pluginData }) => {
      const owner = kind === "dynamic-import" ? basename(path) : pluginData;
      return { path: join(resolveDir, extname(path) ? path : `${path}.ts`), suffix: `?${owner}`, pluginData: owner };
    });
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path, pluginData }) => ({ contents: await readFile(path), loader: "ts", pluginData }));
  },
};

/** Chromium then compiles a script off the main thread while it downloads. */
const COMPILE_EAGERLY = { js: "//# allFunctionsCalledOnLoad" };

/**
 * Lets the loader work in a script tag that lacks type="module". A module reads the first statement as dividing a
 * regular expression, and runs the rest of its line. A classic script reads a division and then a comment, so it
 * never meets `import.meta`, and goes on to import itself.
 * @param {string} path
 */
async function allowClassicScript(path) {
  const [banner, code, ...rest] = (await readFile(path, "utf8")).trim().split("\n");
  if (rest.length) throw new Error(`${path} must be one line`);
  await writeFile(path, `${banner}\n0&&await/2//2;${code}\n;document.currentScript&&import(document.currentScript.src);\n`);
}

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, minify: true, charset: "utf8", format: "esm", target: "es2022", loader: { ".wasm": "file" }, chunkNames: "assets/[name]-[hash]", assetNames: "assets/[name]-[hash]" };

/**
 * Returns the name of the worker's script.
 * @param {string} outdir
 * @param {"engine" | "older"} engine
 */
async function bundleWorker(outdir, engine) {
  const entryPoints = { [`${engine}-worker`]: join(web, "engine-worker.ts") };
  const define = { ENGINE_INFLATES: String(engine === "older") };
  const { metafile } = await build({ ...common, outdir, entryPoints, entryNames: common.chunkNames, define, metafile: true, plugins: [widgetImports(true, engine)] });
  return basename(Object.keys(metafile.outputs).find((path) => path.endsWith(".js")));
}

for (const name of ["widget", "site"]) {
  const [outdir, isStaticSite] = [join(dist, name), name === "site"];
  await rm(outdir, { recursive: true, force: true });
  const workers = { present: await bundleWorker(outdir, "engine"), older: await bundleWorker(outdir, "older") };
  const define = { IS_STATIC_SITE: String(isStaticSite), ENGINE_WORKERS: JSON.stringify(workers) };
  await build({ ...common, outdir, entryPoints: [join(web, "vitrine.ts")], splitting: true, banner: COMPILE_EAGERLY, define, plugins: [noSharedChunks, widgetImports(isStaticSite)] });
  await allowClassicScript(join(outdir, "vitrine.js"));
  const file = isStaticSite ? "index.html" : "_headers";
  await copyFile(join(web, file), join(outdir, file));
}
