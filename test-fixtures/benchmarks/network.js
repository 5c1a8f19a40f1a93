// Analysis of a social network: many small adjacency arrays and sets, a queue, and ranking.
'use strict';

// Xorshift generator for the input.
class Rng {
  constructor(seed) { this.state = seed | 0; }

  next(limit) {
    let s = this.state;
    s ^= s << 13;
    s ^= s >>> 17;
    s ^= s << 5;
    this.state = s;
    return (s >>> 1) % limit | 0;
  }
}

class Network {
  constructor(rng, size) {
    this.friends = [];
    this.known = [];
    for (let i = 0; i < size; i++) {
      this.friends.push([]);
      this.known.push(new Set());
    }
    for (let i = 0; i < size * 5; i++) {
      const a = rng.next(size);
      let b = (a + rng.next(rng.next(20) === 0 ? size : 40)) % size;
      const theirs = this.friends[b];
      if (rng.next(2) === 0 && theirs.length > 0) b = theirs[rng.next(theirs.length)];
      this.connect(a, b);
    }
  }

  connect(a, b) {
    if (a === b || this.known[a].has(b)) return;
    this.friends[a].push(b);
    this.known[a].add(b);
    this.friends[b].push(a);
    this.known[b].add(a);
  }

  triangles() {
    const friends = this.friends;
    let found = 0;
    for (let a = 0; a < friends.length; a++) {
      const mine = friends[a], known = this.known[a];
      for (let i = 0; i < mine.length; i++) {
        const b = mine[i];
        if (b < a) continue;
        const theirs = friends[b];
        for (let j = 0; j < theirs.length; j++) {
          if (theirs[j] > b && known.has(theirs[j])) found++;
        }
      }
    }
    return found;
  }

  farness(start) {
    const friends = this.friends;
    const distance = new Int32Array(friends.length).fill(-1);
    const waiting = new Int32Array(friends.length);
    distance[start] = 0;
    waiting[0] = start;
    let total = 0;
    for (let head = 0, tail = 1; head < tail; head++) {
      const current = waiting[head], mine = friends[current], far = distance[current];
      total += far;
      for (let i = 0; i < mine.length; i++) {
        const friend = mine[i];
        if (distance[friend] < 0) {
          distance[friend] = far + 1;
          waiting[tail++] = friend;
        }
      }
    }
    return total;
  }

  // Gives -1 for nobody.
  suggestion(who) {
    const mine = this.friends[who], known = this.known[who];
    const mutual = new Map();
    for (let i = 0; i < mine.length; i++) {
      const theirs = this.friends[mine[i]];
      for (let j = 0; j < theirs.length; j++) {
        const other = theirs[j];
        if (other !== who && !known.has(other)) mutual.set(other, (mutual.get(other) ?? 0) + 1);
      }
    }

    let best = -1, most = 0;
    for (const [other, shared] of mutual) {
      if (shared > most || (shared === most && other < best)) { best = other; most = shared; }
    }
    return best;
  }

  ranks(rounds) {
    const friends = this.friends;
    let rank = new Float64Array(friends.length).fill(1);
    for (let round = 0; round < rounds; round++) {
      const next = new Float64Array(friends.length).fill(0.15);
      for (let i = 0; i < friends.length; i++) {
        const mine = friends[i], share = 0.85 * rank[i] / mine.length;
        for (let j = 0; j < mine.length; j++) next[mine[j]] += share;
      }
      rank = next;
    }
    return rank;
  }
}

function main() {
  const rng = new Rng(1905);
  for (let round = 0; round < 3; round++) {
    const size = 10000;
    const network = new Network(rng, size);

    let farness = 0;
    for (let i = 0; i < 25; i++) farness += network.farness(rng.next(size));

    let suggestions = 0;
    for (let who = 0; who < size; who++) {
      const other = network.suggestion(who);
      if (other >= 0) suggestions = (Math.imul(suggestions, 31) + other) | 0;
    }

    const highest = network.ranks(25).reduce((a, b) => Math.max(a, b), 0);
    console.log(`${network.triangles()} ${farness} ${suggestions >>> 0} ${Math.trunc(highest * 1e6)}`);
  }
}

main();
