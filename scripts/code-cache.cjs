// Compiles an example, so that V8 compiles the compiler's functions, and prints V8's code cache.
// It prints nothing if the cache in dist/ still serves.
const { join } = require("node:path");
const { identity, loadCompiler } = require("../dist/launcher.cjs");

const compiler = loadCompiler(identity.folder);
if (!compiler.usedCodeCache) {
  const imports = [{ path: join(__dirname, "..", "examples", "tour.bs"), searchMain: true }];
  compiler.perform({ kind: "run", program: { imports, optimize: true } }, false);
  process.stdout.write(compiler.codeCache());
}
