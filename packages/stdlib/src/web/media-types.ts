// Media types and the extensions of files, from the package `mime`.
import mime from "mime";

/** Where the first extension on the list is not the one that people and their players know. */
const usualExtensions: ReadonlyMap<string, string> = new Map([
  ["audio/aac", "aac"],
  ["audio/mpeg", "mp3"],
  ["audio/opus", "opus"],
  ["image/jpeg", "jpeg"],
  ["video/quicktime", "mov"],
]);

/** The Content-Type for a file's path. Text is taken to be UTF-8. */
export function contentTypeOf(path: string): string {
  const type: string = mime.getType(path) ?? "application/octet-stream";
  return /^text\/|^(application\/(xhtml\+)?|image\/svg\+)xml$/.test(type) ? `${type}; charset=utf-8` : type;
}

export function extensionOf(type: string): string {
  return usualExtensions.get(type) ?? mime.getExtension(type) ?? "bin";
}
