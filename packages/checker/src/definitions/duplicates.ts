import { positionOf, type Span } from "@stormc/parser";
import { signature } from "../model/describe.ts";
import { type Callable, type Named, paramsOf } from "../model/entities.ts";
import { errorType, type Type } from "../model/type.ts";
import { duplicateDefinition } from "./errors.ts";
import type { Report } from "./names.ts";

export function placeOf(span: Span): string {
  const { line, column } = positionOf(span.file, span.start);
  return `${span.file.path}:${line}:${column}`;
}

export function typesKey(types: readonly Type[]): string {
  return types.map((type) => type.id).join();
}

/** Reports each of these namesakes that has the same parameters as an earlier one. */
export function checkDuplicates(entities: readonly (Callable | Named)[], report: Report): void {
  if (entities.length < 2) return;
  const seen = new Map<string, Span>();
  for (const entity of entities) {
    const params = paramsOf(entity);
    if (!entity.span || params.includes(errorType)) continue;
    const key = typesKey(params);
    const first = seen.get(key);
    const what = entity.kind === "function" ? signature(entity) : `'${entity.name}'`;
    if (!first) seen.set(key, entity.span);
    else if (first.file === entity.span.file && first.start > entity.span.start) {
      report(duplicateDefinition(first, { what, place: placeOf(entity.span) }));
    } else report(duplicateDefinition(entity.span, { what, place: placeOf(first) }));
  }
}
