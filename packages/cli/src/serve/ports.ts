import { type AddressInfo, createServer, type Server } from "node:net";

const firstPort = 3000;
const highestPort = 65535;

export class PortError extends Error {}

export function portVariable(server: string): string {
  return `PORT_${server.toUpperCase()}`;
}

function portIn(variable: string): number | undefined {
  const text = process.env[variable];
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= highestPort) return Number(text);
  throw new PortError(`${variable} must be a number from 0 to ${highestPort}, not '${text}'`);
}

function listenAnywhere(): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server: Server = createServer()
      .on("error", reject)
      .listen(0, () => resolve(server));
  });
}

/**
 * Consecutive ports from PORT, unless PORT_<NAME> says otherwise. For 0 the system chooses now, so that the servers
 * know each other's ports and keep them over a restart. `earlier` holds such choices.
 */
export async function choosePorts(
  servers: readonly string[],
  earlier: ReadonlyMap<string, number>,
): Promise<Map<string, number>> {
  const base = portIn("PORT") ?? firstPort;
  const ports = new Map<string, number>();
  const held: Server[] = [];
  try {
    for (const [place, name] of servers.entries()) {
      let port = (portIn(portVariable(name)) ?? (base && base + place)) || earlier.get(name);
      if (port === undefined) {
        held.push(await listenAnywhere());
        port = (held[held.length - 1].address() as AddressInfo).port;
      }
      if (port > highestPort) throw new PortError(`the server '${name}' would get port ${port}; set a lower PORT`);
      const [other] = [...ports].find(([, taken]) => taken === port) ?? [];
      if (other) throw new PortError(`the servers '${other}' and '${name}' would both get port ${port}`);
      ports.set(name, port);
    }
  } finally {
    await Promise.all(held.map((server) => new Promise((closed) => server.close(closed))));
  }
  return ports;
}
