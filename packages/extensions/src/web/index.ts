import type { Syntax } from "@stormc/parser";
import { jsonSyntax } from "../json/syntax.ts";
import { parseServer, parseServerNames } from "../targets/servers.ts";
import { parseService } from "../targets/services.ts";
import { htmlSyntax } from "./html.ts";

export { settings } from "./settings.ts";

/** `use web;` brings in `web:html` and `json`, and so their literals. */
export const webSyntaxes: readonly Syntax[] = [
  htmlSyntax,
  { package: "web:service", definitions: parseService },
  {
    package: "web",
    atom: (cursor) => htmlSyntax.atom?.(cursor) ?? jsonSyntax.atom?.(cursor) ?? parseServerNames(cursor),
    definitions: (cursor, start, preamble) =>
      parseServer(cursor, start, preamble) ?? parseService(cursor, start, preamble),
  },
];
