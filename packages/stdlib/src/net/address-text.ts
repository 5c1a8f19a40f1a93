/** An IP address as plain data. */
export interface IpAddress {
  /** The address in 32-bit words, most significant first: one for IPv4 and four for IPv6. */
  readonly words: number[];
  readonly port: number;
  /** The number of the interface that an IPv6 address belongs to, or 0. */
  readonly scope: number;
}

export interface Endpoint {
  readonly host: string;
  readonly port: number | null;
}

/** Takes apart `host`, `host:port` and `[host]:port`. An IPv6 address without brackets has no port. */
export function splitEndpoint(text: string): Endpoint | null {
  const match: RegExpExecArray | null = /^(?:\[([^[\]]*:[^[\]]*)\]|([^:[\]]+))(?::(\d{1,5}))?$/.exec(text);
  if (match === null) return /^[^[\]]*:[^[\]]*:[^[\]]*$/.test(text) ? { host: text, port: null } : null;
  const port: number | null = match[3] === undefined ? null : Number(match[3]);
  return (port ?? 0) > 65535 ? null : { host: match[1] ?? match[2], port };
}

/** Reads a numeric address with an optional port. */
export function parseIpAddress(text: string): IpAddress | null {
  const endpoint: Endpoint | null = splitEndpoint(text);
  return endpoint && parseIpHost(endpoint.host, endpoint.port ?? 0);
}

export function parseIpHost(host: string, port: number): IpAddress | null {
  const word: number | null = parseDotted(host);
  if (word !== null) return { words: [word], port, scope: 0 };
  const match: RegExpExecArray | null = /^([^%]+)(?:%(\d{1,9}))?$/.exec(host);
  const groups: number[] | null = match && parseGroups(match[1]);
  if (match === null || groups === null) return null;
  const words: number[] = [0, 2, 4, 6].map((i: number): number => groups[i] * 65536 + groups[i + 1]);
  return { words, port, scope: Number(match[2] ?? 0) };
}

function parseDotted(text: string): number | null {
  if (!/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) return null;
  const bytes: number[] = text.split(".").map(Number);
  return Math.max(...bytes) > 255 ? null : bytes.reduce((word: number, byte: number): number => word * 256 + byte);
}

function parseGroups(text: string): number[] | null {
  const tail: number = text.lastIndexOf(":") + 1;
  const dotted: number | null = parseDotted(text.slice(tail));
  const hex: string = dotted === null ? text : text.slice(0, tail) + groupsOf([dotted]).join(":");
  const halves: string[][] = hex.split("::").map((half: string): string[] => (half === "" ? [] : half.split(":")));
  const missing: number = 8 - halves.flat().length;
  if (halves.length > 2 || (halves.length === 2 ? missing < 1 : missing !== 0)) return null;
  const groups: string[] = [...halves[0], ...Array<string>(missing).fill("0"), ...(halves[1] ?? [])];
  if (!groups.every((group: string): boolean => /^[\da-f]{1,4}$/i.test(group))) return null;
  return groups.map((group: string): number => Number.parseInt(group, 16));
}

function groupsOf(words: number[]): string[] {
  return words.flatMap((word: number): string[] => [(word >>> 16).toString(16), (word & 65535).toString(16)]);
}

/** The text of an IPv6 address, with the first of its longest runs of zeros left out. */
export function inet6Text(words: number[]): string {
  const groups: string[] = groupsOf(words);
  let start: number = 0;
  let longest: number = 0;
  for (let i: number = 0, run: number = 0; i < groups.length; i++) {
    run = groups[i] === "0" ? run + 1 : 0;
    if (run > longest) [start, longest] = [i + 1 - run, run];
  }
  return longest === 0
    ? groups.join(":")
    : `${groups.slice(0, start).join(":")}::${groups.slice(start + longest).join(":")}`;
}
