module.exports = require("../dist/plugin.cjs").esbuild;
