const { CompileError, check, compile, load } = require("../dist/api.cjs");

module.exports = { CompileError, check, compile, load };
