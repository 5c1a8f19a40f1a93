// Types that no source spells. The span of each holds its text, which is what `help` shows.
import { type ast, libraryPath, type Span } from "@stormc/parser";
import { withTypeArgument } from "../nodes.ts";

export function spanOver(text: string): Span {
  return { file: { path: "<sql>", text }, start: 0, end: text.length };
}

/** Such as `core:Int`. */
export function typePath(name: string): ast.Path {
  return libraryPath(spanOver(name.slice(name.lastIndexOf(":") + 1)), name);
}

function suffixed(template: string, item: ast.Path, suffix: string): ast.Path {
  const { file, start, end } = item.span;
  return withTypeArgument(libraryPath(spanOver(file.text.slice(start, end) + suffix), template), item);
}

export function maybeOf(content: ast.Path): ast.Path {
  return suffixed("core:Maybe", content, "?");
}

export function arrayOf(item: ast.Path): ast.Path {
  return suffixed("core:Array", item, "[]");
}
