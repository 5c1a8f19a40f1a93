// A fountain of particles in an array of values, and dynamic programming over their density on nested arrays.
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

// The rows are views of one buffer, since a typed array of its own is slow to allocate.
function grid(side) {
  const buffer = new ArrayBuffer(side * side * 4);
  const rows = [];
  for (let i = 0; i < side; i++) rows.push(new Int32Array(buffer, i * side * 4, side));
  return rows;
}

// A particle is five numbers in `data`: x, y, the two velocities, and its life.
class Fountain {
  constructor(rng, side) {
    this.rng = rng;
    this.side = side;
    this.data = new Float64Array(80);
    this.end = 0;
  }

  emit(count) {
    for (let i = 0; i < count; i++) {
      if (this.end === this.data.length) {
        const larger = new Float64Array(this.end * 2);
        larger.set(this.data);
        this.data = larger;
      }
      const data = this.data, at = this.end;
      data[at] = this.side / 2;
      data[at + 1] = 1;
      data[at + 2] = this.rng.next(2001) / 25 - 40;
      data[at + 3] = this.rng.next(2001) / 32;
      data[at + 4] = 100 + this.rng.next(300);
      this.end += 5;
    }
  }

  step(dt) {
    const data = this.data, side = this.side;
    let end = this.end;
    for (let at = 0; at < end;) {
      let vx = data[at + 2] + 0.5 * dt, vy = data[at + 3] + -9.81 * dt;
      let x = data[at] + vx * dt, y = data[at + 1] + vy * dt;
      if (x < 0 || x >= side) { x = x < 0 ? 0 : side - 0.5; vx *= -0.75; }
      if (y < 0 || y >= side) { y = y < 0 ? 0 : side - 0.5; vy *= -0.75; }
      if (--data[at + 4] > 0) {
        data[at] = x; data[at + 1] = y; data[at + 2] = vx; data[at + 3] = vy;
        at += 5;
      } else {
        end -= 5;
        for (let i = 0; i < 5; i++) data[at + i] = data[end + i];
      }
    }
    this.end = end;
  }

  density() {
    const cells = grid(this.side), data = this.data;
    for (let at = 0; at < this.end; at += 5) cells[data[at + 1] | 0][data[at] | 0]++;
    return cells;
  }
}

function richestPath(cells) {
  const side = cells.length;
  const best = grid(side + 1);
  for (let row = 0; row < side; row++) {
    const previous = best[row], current = best[row + 1], here = cells[row];
    for (let column = 0; column < side; column++) {
      let below = Math.max(previous[column], previous[column + 1]);
      if (column > 0) below = Math.max(below, previous[column - 1]);
      current[column] = below + here[column];
    }
  }
  return Math.max(...best[side]);
}

function main() {
  const fountain = new Fountain(new Rng(2006), 160);
  let checksum = 0;
  for (let frame = 0; frame < 1500; frame++) {
    fountain.emit(100);
    fountain.step(0.03125);
    if (frame % 2 === 0) checksum = (Math.imul(checksum, 31) + richestPath(fountain.density())) | 0;
  }
  console.log(`${fountain.end / 5} ${checksum >>> 0}`);
}

main();
