export { CompileError, check, compile, load } from "./index.cjs";
