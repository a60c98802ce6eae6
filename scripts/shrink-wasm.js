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

const [gluePath] = process.argv.slice(2);
const path = gluePath.replace(/\.js$/, "_bg.wasm");
const module = binaryen.readBinary(readFileSync(path));
const { BulkMemory, BulkMemoryOpt, Multivalue, MutableGlobals, NontrappingFPToInt, ReferenceTypes, SignExt } = binaryen.Features;
module.setFeatures(BulkMemory | BulkMemoryOpt | Multivalue | MutableGlobals | NontrappingFPToInt | ReferenceTypes | SignExt);
for (let index = 0; index < module.getNumFunctions(); index++) {
  const func = module.getFunctionByIndex(index);
  const name = binaryen.getFunctionInfo(func).name.replace(/(\[|\\5b)[\da-f]+(\]|\\5d)|::h[\da-f]{16}.*$/g, "");
  if (PANICS.some((pattern) => pattern.test(name))) binaryen.Function.setBody(func, module.unreachable());
}

binaryen.setOptimizeLevel(2);
binaryen.setShrinkLevel(2);
binaryen.setZeroFilledMemory(true);
for (let round = 0; round < 3; round++) module.optimize();

// Each import's name ends in a hash, which gzip cannot shrink, and stands in the glue as well.
let glue = readFileSync(gluePath, "utf8");
const functions = Array.from({ length: module.getNumFunctions() }, (_, index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));
for (const [index, { name, module: from, base, params, results }] of functions.filter(({ base }) => base).entries()) {
  const short = `_${index.toString(36)}`;
  if (glue.split(` ${base}:`).length !== 2) throw new Error(`${gluePath} does not define ${base} once`);
  glue = glue.replace(` ${base}:`, ` ${short}:`);
  module.removeFunction(name);
  module.addFunctionImport(name, from, short, params, results);
}

// Instances of one generic function sort together, where gzip finds them alike.
module.runPasses(["reorder-functions-by-name", "strip-debug", "strip-producers", "strip-target-features"]);
if (!module.validate()) throw new Error(`${path} is not valid after shrinking`);
writeFileSync(path, module.emitBinary());
writeFileSync(gluePath, glue);
