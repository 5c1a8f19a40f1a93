export { default } from "./esbuild.cjs";
