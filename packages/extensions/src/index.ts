import type { Extensions } from "@stormc/checker";
import { flowSyntax } from "./flow/syntax.ts";
import { serializable } from "./serialize/serializable.ts";

export const extensions: Extensions = {
  syntaxes: [flowSyntax],
  decorators: [serializable],
};
