import type { LookupAddress } from "node:dns";
import type { NetworkInterfaceInfo } from "node:os";
import { type UserThread, waitForHost } from "@stormc/runtime";
import { type IpAddress, parseIpHost } from "../../net/address-text.ts";

/** The addresses of a host, each once. None if the name is unknown. */
export function* lookupHost(host: string, port: number): UserThread<IpAddress[]> {
  const numeric: IpAddress | null = parseIpHost(host, port);
  if (numeric !== null) return [numeric];
  if (host.includes("\0")) return [];
  const found: LookupAddress[] = yield* waitForHost((resume: (found: LookupAddress[]) => void): void => {
    process
      .getBuiltinModule("node:dns")
      .lookup(host, { all: true }, (error: Error | null, all: LookupAddress[]): void => resume(error ? [] : all));
  });
  const texts: Set<string> = new Set(found.map((entry: LookupAddress): string => entry.address));
  return [...texts].flatMap((text: string): IpAddress | [] => fromNodeHost(text, port) ?? []);
}

/** Reads an address that Node wrote. An IPv4 peer of an IPv6 socket is given as the IPv4 address that it is. */
export function fromNodeHost(host: string | undefined, port: number | undefined): IpAddress | null {
  if (host === undefined) return null;
  const plain: string = host.replace(/^::ffff:(?=\d+\.)/, "");
  return parseIpHost(
    plain.replace(/%(.*\D.*)/, (_: string, name: string): string => `%${scopeOf(interfaces()[name])}`),
    port ?? 0,
  );
}

/** Outside Windows, Node knows the scope of an IPv6 address only by the name of its interface. */
export function toNodeHost(host: string): string {
  if (process.platform === "win32") return host;
  return host.replace(/%(\d+)$/, (whole: string, scope: string): string => {
    const entry = Object.entries(interfaces()).find(([, addresses]): boolean => scopeOf(addresses) === Number(scope));
    return entry === undefined ? whole : `%${entry[0]}`;
  });
}

function interfaces(): NodeJS.Dict<NetworkInterfaceInfo[]> {
  try {
    return process.getBuiltinModule("node:os").networkInterfaces();
  } catch {
    return {}; // Some sandboxes forbid the question.
  }
}

function scopeOf(addresses: NetworkInterfaceInfo[] | undefined): number {
  return addresses?.find((address: NetworkInterfaceInfo): boolean => Boolean(address.scopeid))?.scopeid ?? 0;
}
