// The parts of the parser that extensions build their syntax from.
export { parseArguments, parseString } from "./atom.ts";
export { parseHandlerBody } from "./control.ts";
export type { Cursor } from "./cursor.ts";
export { parseItems } from "./definition.ts";
export { unsupportedMacros } from "./errors.ts";
export { parseExpression } from "./expression.ts";
export { parseBlockBody, parseParams } from "./function.ts";
export { numberLiteral } from "./number-literal.ts";
export { parenthesized, recoverDefinition } from "./recovery.ts";
export { operandFollows, parseBlock } from "./statement.ts";
export { parseType, simplePath } from "./type.ts";
