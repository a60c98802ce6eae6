// Optimises wasm-bindgen's output for size, in place: `node scripts/shrink-wasm.js GLUE.js`.
import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

// In a browser a panic prints nothing and traps. So its message need not be built, and these
// functions, none of which returns, can trap at once.
const PANICS = [
  /^core::panicking::(panic|assert_failed)/,
  /^core::(option|result)::(unwrap|expect)_failed$/,
  /^core::(str::slice_error_fail|slice::index::slice_index_fail|cell::panic_already_)/,
  /^alloc::(raw_vec::(handle_error|capacity_overflow)|alloc::handle_alloc_error)$/,
  /^std::(panicking::begin_panic|thread::local::panic_access_error)/,
];

// Only a panic's message is written with these, so they can write nothing.
const DEBUG_FORMATS = /as(\\20| )core::fmt::Debug(>|\\3e)::fmt$|core::fmt::Debug(\\20| )for.*::fmt$/;
// A dependency of Leptos's exports these classes whether or not anything makes one.
const STREAM_CLASSES = /intounderlying/i;

const FILE_NAME = /(?<=\0)[\w./+-]+\/src\/[\w/]+\.rs(?=\0)/g;
/** A `core::panic::Location`: a file name's address and length, then a line and a column. */
const LOCATION_BYTES = 16;
/** What dlmalloc gives unasked. */
const ALIGNMENT = 8;

/**
 * The places of panics are never printed, and would name folders on the machine that built this.
 * @param {Buffer} wasm
 */
function withoutPlaces(wasm) {
  const parsed = binaryen.readBinary(wasm);
  const { offset, data } = parsed.getDataSegmentInfo(parsed.getDataSegmentByIndex(0));
  const start = wasm.indexOf(Buffer.from(data));
  const constants = wasm.subarray(start, start + data.byteLength);
  const namesFile = new Set();
  for (const { 0: file, index } of constants.toString("latin1").matchAll(FILE_NAME)) namesFile.add(`${offset + index} ${file.length}`);
  for (let at = 0; at + LOCATION_BYTES <= constants.length; at += 4) {
    if (namesFile.has(`${constants.readUInt32LE(at)} ${constants.readUInt32LE(at + 4)}`)) constants.fill(0, at, at + LOCATION_BYTES);
  }
  return Buffer.from(wasm.toString("latin1").replace(FILE_NAME, (file) => "\0".repeat(file.length)), "latin1");
}

/**
 * The standard library keeps a thread's handle with its own allocator, whichever is the global one. That links all of
 * dlmalloc, 3 kB gzipped, for one small block that is never freed. Where rlsf is the global one, the block comes from there.
 * @param {binaryen.Module} module
 */
function dropSecondAllocator(module) {
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) => module.getFunctionByIndex(index));
  const named = (/** @type {RegExp} */ pattern) => all.filter((func) => pattern.test(binaryen.getFunctionInfo(func).name));
  const [malloc] = named(/Dlmalloc.*::malloc$/);
  // With other parameters than a size, this is not the library that was looked at.
  if (!named(/^rlsf::/).length || !malloc || binaryen.getFunctionInfo(malloc).params !== binaryen.i32) return;
  const { value: allocate } = binaryen.getExportInfo(module.getExport("__wbindgen_malloc"));
  binaryen.Function.setBody(malloc, module.call(allocate, [module.local.get(0, binaryen.i32), module.i32.const(ALIGNMENT)], binaryen.i32));
  for (const free of named(/Dlmalloc.*::free$/)) binaryen.Function.setBody(free, module.nop());
  for (const other of named(/Dlmalloc.*::(memalign|realloc)$/)) binaryen.Function.setBody(other, module.unreachable());
}

const [gluePath] = process.argv.slice(2);
const path = gluePath.replace(/\.js$/, "_bg.wasm");
const module = binaryen.readBinary(withoutPlaces(readFileSync(path)));
const { BulkMemory, BulkMemoryOpt, Multivalue, MutableGlobals, NontrappingFPToInt, ReferenceTypes, SignExt } = binaryen.Features;
module.setFeatures(BulkMemory | BulkMemoryOpt | Multivalue | MutableGlobals | NontrappingFPToInt | ReferenceTypes | SignExt);
for (let index = 0; index < module.getNumFunctions(); index++) {
  const func = module.getFunctionByIndex(index);
  const name = binaryen.getFunctionInfo(func).name.replace(/(\[|\\5b)[\da-f]+(\]|\\5d)|::h[\da-f]{16}.*$/g, "");
  if (PANICS.some((pattern) => pattern.test(name))) binaryen.Function.setBody(func, module.unreachable());
  else if (DEBUG_FORMATS.test(name)) binaryen.Function.setBody(func, module.i32.const(0));
}
dropSecondAllocator(module);
const exported = () => Array.from({ length: module.getNumExports() }, (_, index) => binaryen.getExportInfo(module.getExportByIndex(index)));
for (const { name } of exported()) if (STREAM_CLASSES.test(name)) module.removeExport(name);

binaryen.setOptimizeLevel(2);
binaryen.setShrinkLevel(2);
binaryen.setZeroFilledMemory(true);
// Both would shorten the file but lengthen its gzip, by making alike functions differ.
binaryen.setOneCallerInlineMaxSize(20);
binaryen.addPassToSkip("merge-similar-functions");
module.optimize();
module.runPasses(["flatten", "rereloop"]);
for (let round = 0; round < 2; round++) module.optimize();

let glue = readFileSync(gluePath, "utf8")
  .replace(/^export class IntoUnderlying.*?^if \(Symbol\.dispose\).*?\n/gms, "")
  .replace(/^const IntoUnderlying\w+Finalization =.*?;\n/gms, "");

// The names of imports and closures end in a hash, which gzip cannot shrink, and stand in the glue as well.
for (const [index, { name, value }] of exported().filter(({ name }) => name.includes("__invoke__")).entries()) {
  glue = glue.replace(new RegExp(`wasm\\.${name}\\b`, "g"), `wasm._${index}`);
  module.removeExport(name);
  module.addFunctionExport(value, `_${index}`);
}
const functions = Array.from({ length: module.getNumFunctions() }, (_, index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));
for (const [index, { name, module: from, base, params, results }] of functions.filter(({ base }) => base).entries()) {
  const short = `_${index.toString(36)}`;
  if (glue.split(` ${base}:`).length !== 2) throw new Error(`${gluePath} does not define ${base} once`);
  glue = glue.replace(` ${base}:`, ` ${short}:`);
  module.removeFunction(name);
  module.addFunctionImport(name, from, short, params, results);
}

// The glue can start from many kinds of thing, with advice for each. Ours is always a response.
const START = `export default async function ({ module_or_path }) {
  const response = await module_or_path;
  if (!response.ok) throw new Error(response.url + " gave status " + response.status);
  const canStream = response.headers.get("Content-Type") === "application/wasm";
  const source = canStream ? response : await response.arrayBuffer();
  const { instance, module } = await WebAssembly[canStream ? "instantiateStreaming" : "instantiate"](source, __wbg_get_imports());
  return __wbg_finalize_init(instance, module);
}`;
const [beforeStart, oldStart] = glue.split("async function __wbg_load(");
if (!oldStart?.includes("__wbg_finalize_init(instance, module)")) throw new Error(`${gluePath} does not start as expected`);
glue = beforeStart + START;

// What still has its long name is no longer imported.
glue = glue.replace(/^ {8}__wb\w+: function.*?^ {8}\}.*?\n/gms, "");

// Instances of one generic function sort together, where gzip finds them alike.
module.runPasses(["reorder-functions-by-name", "strip-debug", "strip-producers", "strip-target-features"]);
if (!module.validate()) throw new Error(`${path} is not valid after shrinking`);
writeFileSync(path, module.emitBinary());
writeFileSync(gluePath, glue);
