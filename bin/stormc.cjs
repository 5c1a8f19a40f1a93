#!/usr/bin/env node
// CommonJS, because Node starts it sooner than an ES module.

function refuse(reason) {
  console.error(`stormc: error: ${reason}`);
  process.exit(1);
}

if (!process.getBuiltinModule) refuse(`Node 20.19 or newer is needed, and this is ${process.version}`);

let launcher;
try {
  launcher = require("../dist/launcher.cjs");
} catch (error) {
  if (error.code !== "MODULE_NOT_FOUND") throw error;
  refuse("this copy has not been built; run 'npm run setup' in it");
}

launcher.main(process.argv.slice(2), {
  ...launcher.identity,
  loadParser: () => require("../dist/parse.cjs"),
});
