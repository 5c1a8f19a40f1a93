import { bufferToFormData } from "hono/utils/buffer";
import { getExtension } from "hono/utils/mime";

type Part = { field: string; text: string } | { field: string; name: string; type: string; bytes: Uint8Array };

/** The last part of a client's name for a file, without what a file system or a terminal would act on. */
function plainName(name: string): string {
  const last: string = name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1).slice(-200);
  return last.replace(/[\p{Cc}\p{Cf}\p{Cs}:]/gu, "").replace(/^[.\s]+/, "") || "file";
}

/** Null if the body is malformed. */
export async function parseMultipart(body: Uint8Array, contentType: string): Promise<Part[] | null> {
  const form: FormData | null = await bufferToFormData(body as unknown as ArrayBuffer, contentType).catch(() => null);
  if (form === null) return null;
  const parts: Part[] = [];
  for (const [field, value] of form) {
    if (typeof value === "string") parts.push({ field, text: value });
    // A browser sends a file input that was left empty as a file without a name.
    else if (value.name !== "" || value.size > 0) {
      const type: string = value.type.split(";")[0].trim() || "application/octet-stream";
      parts.push({ field, name: plainName(value.name), type, bytes: new Uint8Array(await value.arrayBuffer()) });
    }
  }
  return parts;
}

/** A wildcard leaves out what a browser would run scripts in, such as SVG among images. Only the full one does not. */
export function isAmongTypes(type: string, allowed: string[]): boolean {
  const family: string | null = /[/+](html|xml|javascript)$/.test(type) ? null : type.replace(/\/.*/, "/*");
  return allowed.some((each: string): boolean => [type, family, "*/*"].includes(each.toLowerCase()));
}

export function freshFileName(type: string): string {
  return `${crypto.randomUUID()}.${getExtension(type) ?? "bin"}`;
}
