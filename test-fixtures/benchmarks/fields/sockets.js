// Runs connections through a protocol's state machine, with enums, a bitmask and a tally keyed by enum.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
const CLOSED = 0, LISTENING = 1, GREETING = 2, OPEN = 3, CLOSING = 4, SYN = 1, ACK = 2, FIN = 4, RESET = 8;
class Connection {
  constructor() { this.state = CLOSED; this.received = -0; }
  handle(flags, size) {
    if (flags & RESET) this.state = CLOSED;
    else switch (this.state) {
      case CLOSED: this.state = LISTENING; break;
      case LISTENING: if (flags & SYN) this.state = GREETING; break;
      case GREETING: if (flags === ACK) this.state = OPEN; break;
      case OPEN: this.received += size; if (flags & FIN) this.state = CLOSING; break;
      default: if (flags & ACK) this.state = CLOSED;
    }
  }
}
function main() {
  const connections = Array.from({ length: 500 }, () => new Connection()), seen = new Int32Array(5);
  for (let i = 0; i < 15000000; i++) {
    const c = connections[below(500)], roll = below(100);
    c.handle(roll < 15 ? SYN : roll < 20 ? ACK | FIN : roll === 20 ? RESET : ACK, below(1500));
    seen[c.state]++;
  }
  let total = 0;
  for (const c of connections) total += c.received;
  console.log(`${total} ${seen[OPEN]} ${seen[CLOSED]}`);
}
main();
