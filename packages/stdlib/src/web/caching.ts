import { sha256 } from "hono/utils/crypto";

export async function entityTag(bytes: Uint8Array): Promise<string> {
  return `"${(await sha256(bytes))?.slice(0, 32)}"`;
}

/** Whether an If-None-Match header has the tag. It does not matter which of them is weak. */
export function listsEntityTag(list: string | null, tag: string | null): boolean {
  if (list === null || tag === null) return false;
  return list === "*" || (list.match(/"[^"]*"/g)?.includes(tag.replace(/^W\//, "")) ?? false);
}

/** The same Cache-Control header, but for the client's own cache only. */
export function privateDirectives(directives: string): string {
  const kept: string[] = directives
    .split(",")
    .map((directive: string): string => directive.trim())
    .filter((directive: string): boolean => !/^(public|private|s-maxage=.*|)$/i.test(directive));
  return ["private", ...kept].join(", ");
}
