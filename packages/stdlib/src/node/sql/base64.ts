export function bytesAsBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64");
}
