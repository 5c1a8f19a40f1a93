export { startChild } from "./child.ts";
export { openerProgram, terminalCommands } from "./desktop.ts";
export { readVariable, variableNames, writeVariable } from "./environment.ts";
