import { contentTypeOf, extensionOf } from "./media-types.ts";

/** The last part of a client's name for a file, without what a file system or a terminal would act on. */
export function plainFileName(name: string): string {
  const last: string = name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1).slice(-200);
  return last.replace(/[\p{Cc}\p{Cf}\p{Cs}:]/gu, "").replace(/^[.\s]+/, "") || "file";
}

function runsScripts(type: string): boolean {
  return /[/+](html|xml|javascript)(;|$)/.test(type);
}

/** A wildcard leaves out what a browser would run scripts in, such as SVG among images. Only the full one does not. */
export function isAmongTypes(type: string, allowed: string[]): boolean {
  const family: string | null = runsScripts(type) ? null : type.replace(/\/.*/, "/*");
  return allowed.some((each: string): boolean => [type, family, "*/*"].includes(each.toLowerCase()));
}

/** A type that passes for harmless never gets an extension that is served as one that is not. */
export function freshFileName(type: string): string {
  const name: string = crypto.randomUUID();
  const typed: string = `${name}.${extensionOf(type)}`;
  return runsScripts(contentTypeOf(typed)) && !runsScripts(type) ? `${name}.bin` : typed;
}
