const checksumLength = 8;

/** From this many bytes, loading node:zlib takes less time than its checksum saves. */
const longContent = 2 ** 18;

/** Notices damage and spreads keys over file names. Loading node:crypto would take longer than a whole lookup. */
export function checksum(bytes: Buffer): string {
  const sum = bytes.length < longContent ? mixed(bytes) : process.getBuiltinModule("node:zlib").crc32(bytes);
  return (sum >>> 0).toString(16).padStart(checksumLength, "0");
}

function mixed(bytes: Buffer): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = bytes.length;
  for (let at = 0; at < bytes.length; ) {
    const whole = at + 4 <= bytes.length;
    sum = Math.imul(sum ^ (whole ? view.getInt32(at, true) : bytes[at]), 0x9e3779b1);
    sum ^= sum >>> 15;
    at += whole ? 4 : 1;
  }
  return sum;
}

/** A cache file: a checksum, a heading that says what the content is good for, and the content. */
export function withChecksum(heading: string, content: Buffer): Buffer {
  const checked = Buffer.concat([Buffer.from(heading), content]);
  return Buffer.concat([Buffer.from(checksum(checked)), checked]);
}

/** The content of a cache file, unless it is damaged or has another heading. */
export function checkedContent(heading: string, file: Buffer): Buffer | undefined {
  const [wanted, checked] = [Buffer.from(heading), file.subarray(checksumLength)];
  if (!checked.subarray(0, wanted.length).equals(wanted)) return undefined;
  return file.toString("latin1", 0, checksumLength) === checksum(checked) ? checked.subarray(wanted.length) : undefined;
}
