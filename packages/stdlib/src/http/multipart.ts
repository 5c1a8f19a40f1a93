// Reads multipart/form-data, with busboy.
import { Busboy, type BusboyFileStream, type BusboyInstance, type Dicer } from "@fastify/busboy";
import { joinBytes } from "../web/fetch-bodies.ts";
import { charsetOf, decodeText } from "./charsets.ts";

export interface FormFile {
  readonly field: string;
  /** As the client wrote it, perhaps with folders. */
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

export interface MultipartForm {
  /** Names and values in turn. */
  readonly fields: string[];
  readonly files: FormFile[];
}

/** One part of a form, as busboy gives it out. */
interface Part {
  charset?: string;
  found?: { field: string; name?: string; type: string; encoding: string; pieces: Uint8Array[] };
}

/** Each part is a stream of Node's, so a small body with very many would hold up a server for seconds. */
const mostParts: number = 10_000;

class TooManyParts extends Error {}

/** Gives the reason if it cannot. */
export async function parseMultipart(body: Uint8Array, contentType: string): Promise<MultipartForm | string> {
  const form: MultipartForm = { fields: [], files: [] };
  try {
    // busboy is built on Node's streams. Deno has them too, and so has a workers runtime that is compatible with Node.
    await (Busboy === undefined ? readWithHost : readWithBusboy)(body, contentType, form);
  } catch (error) {
    return `The multipart form ${error instanceof TooManyParts ? `has more than ${mostParts} parts` : "is malformed"}`;
  }
  // A browser sends a file input that was left empty as a file without a name.
  return { ...form, files: form.files.filter(({ name, bytes }: FormFile): boolean => name !== "" || bytes.length > 0) };
}

async function readWithBusboy(body: Uint8Array, contentType: string, form: MultipartForm): Promise<void> {
  for (const { charset, found } of await splitParts(body, contentType)) {
    if (found === undefined) throw new Error("a part has no name");
    const { field, name, type, encoding, pieces } = found;
    const bytes: Uint8Array = encoding === "base64" ? fromBase64(joinBytes(pieces)) : joinBytes(pieces);
    if (name === undefined) form.fields.push(unquoted(field), decodeText(bytes, charset));
    else form.files.push({ field: unquoted(field), name: unquoted(name), type, bytes });
  }
}

function splitParts(body: Uint8Array, contentType: string): Promise<Part[]> {
  // Every part is taken as bytes, since busboy knows few charsets, and cuts long fields short.
  const options = { headers: { "content-type": contentType }, preservePath: true, isPartAFile: (): boolean => true };
  const busboy: BusboyInstance = new Busboy(options);
  const parts: Part[] = [];
  // Only the splitter inside it shows a part's charset, and the parts that it skips without a word.
  (busboy as unknown as { _parser: { parser: Dicer } })._parser.parser.prependListener("part", (part): void => {
    const each: Part = {};
    if (parts.push(each) > mostParts) throw new TooManyParts();
    part.on("header", (header: Record<string, string[] | undefined>): void => {
      each.charset = charsetOf(header["content-type"]?.[0] ?? null);
    });
  });
  return new Promise((resolve: (parts: Part[]) => void, reject: (error: unknown) => void): void => {
    busboy.on(
      "file",
      (field: string, content: BusboyFileStream, name: string, encoding: string, type: string): void => {
        const pieces: Uint8Array[] = [];
        if (field !== undefined) parts[parts.length - 1].found = { field, name, type, encoding, pieces };
        content.on("data", (piece: Uint8Array): void => void pieces.push(piece)).on("error", reject);
      },
    );
    busboy.on("error", reject).on("finish", (): void => resolve(parts));
    busboy.end(body);
  });
}

function fromBase64(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from(atob(new TextDecoder().decode(bytes)), (unit: string): number => unit.charCodeAt(0));
}

/** Browsers escape these three in a name, and nothing else. */
function unquoted(name: string): string {
  return name.replace(/%(22|0D|0A)/gi, decodeURIComponent);
}

/** The host's own parser takes only what browsers send. */
async function readWithHost(body: Uint8Array, contentType: string, form: MultipartForm): Promise<void> {
  for (const [field, value] of await new Response(body, { headers: { "content-type": contentType } }).formData()) {
    if (typeof value === "string") {
      form.fields.push(field, value);
    } else {
      const type: string = value.type.split(";")[0].trim() || "application/octet-stream";
      form.files.push({ field, name: value.name, type, bytes: new Uint8Array(await value.arrayBuffer()) });
    }
  }
}
