import module from "node:module";

// Newer Nodes run hooks on the importing thread, and warn of the older way.
if (module.registerHooks) module.registerHooks(module.createRequire(import.meta.url)("../dist/api.cjs").hooks);
else module.register("./hooks.js", import.meta.url);
