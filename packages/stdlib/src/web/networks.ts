// Who a client is, when proxies may stand in between.
import { type IpAddress, inet6Text, parseIpAddress, parseIpHost } from "../net/address-text.ts";

export interface Network {
  readonly words: number[];
  readonly bits: number;
}

/** An IPv4 address that is written as IPv6 is given as what it is. */
export function parsePeer(text: string): IpAddress | null {
  const address: IpAddress | null = parseIpAddress(text);
  if (address === null || address.words.length === 1) return address;
  const [a, b, c, last] = address.words;
  return a === 0 && b === 0 && c === 0xffff ? { ...address, words: [last] } : address;
}

export function parseNetwork(text: string): Network | null {
  const [, host = "", length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const words: number[] | undefined = parseIpHost(host, 0)?.words;
  if (words === undefined) return null;
  const bits: number = Number(length ?? words.length * 32);
  return bits > words.length * 32 ? null : { words, bits };
}

function isIn({ words }: IpAddress, network: Network): boolean {
  const agrees = (word: number, at: number): boolean =>
    Math.clz32(word ^ network.words[at]) >= Math.min(32, network.bits - at * 32);
  return words.length === network.words.length && words.every(agrees);
}

export function isInNetworks(address: IpAddress | null, networks: Network[]): boolean {
  return address !== null && networks.some((network: Network): boolean => isIn(address, network));
}

/** Each proxy adds its own peer at the end, so all before the last stranger may have been made up. */
export function addressBehindProxies(
  peer: IpAddress | null,
  forwarded: string | null,
  proxies: Network[],
): IpAddress | null {
  if (forwarded === null) return peer;
  const hops: string[] = forwarded.split(",");
  let client: IpAddress | null = peer;
  while (hops.length > 0 && isInNetworks(client, proxies)) {
    const earlier: IpAddress | null = parsePeer((hops.pop() as string).trim());
    if (earlier === null) break;
    client = earlier;
  }
  return client;
}

export function ipText(address: IpAddress | null): string {
  if (address === null) return "";
  if (address.words.length > 1) return inet6Text(address.words);
  const [word] = address.words;
  return `${word >>> 24}.${(word >>> 16) & 255}.${(word >>> 8) & 255}.${word & 255}`;
}

/** An IPv4 address, or the first 64 bits of any other. */
export function ipOwnerText(address: IpAddress | null): string {
  return address?.words.length === 4 ? inet6Text([address.words[0], address.words[1], 0, 0]) : ipText(address);
}
