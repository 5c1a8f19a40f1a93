// A ray tracer: Float vectors as values, a hierarchy of shapes, Maybes and recursion.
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

// Every step is rounded to single precision, as a Float is. Vectors are flattened into fields and parameters.
const f = Math.fround;
const dot = (x, y, z, a, b, c) => f(f(f(f(x) * f(a)) + f(f(y) * f(b))) + f(f(z) * f(c)));
const inverseLength = (x, y, z) => f(1 / f(Math.sqrt(dot(x, y, z, x, y, z))));

// Where a function leaves a result of several numbers.
const out = new Float32Array(3);

class Shape {
  constructor(r, g, b, shine) { this.r = r; this.g = g; this.b = b; this.shine = shine; }
  shade(x, z) { return 1; }
}

class Sphere extends Shape {
  constructor(x, y, z, radius, r, g, b, shine) {
    super(r, g, b, shine);
    this.x = x; this.y = y; this.z = z; this.radius = radius;
  }

  intersect(ox, oy, oz, dx, dy, dz) {
    const x = f(f(this.x) - ox), y = f(f(this.y) - oy), z = f(f(this.z) - oz), radius = f(this.radius);
    const along = dot(x, y, z, dx, dy, dz);
    const square = f(f(f(along * along) - dot(x, y, z, x, y, z)) + f(radius * radius));
    return square < 0 ? -1 : f(along - f(Math.sqrt(square)));
  }

  normal(px, py, pz) {
    const x = f(px - this.x), y = f(py - this.y), z = f(pz - this.z);
    const k = inverseLength(x, y, z);
    out[0] = x * k; out[1] = y * k; out[2] = z * k;
  }
}

class Plane extends Shape {
  constructor(x, y, z, offset, r, g, b, shine) {
    super(r, g, b, shine);
    this.x = x; this.y = y; this.z = z; this.offset = offset;
  }

  intersect(ox, oy, oz, dx, dy, dz) {
    const slope = dot(this.x, this.y, this.z, dx, dy, dz);
    return slope >= 0 ? -1 : f(f(this.offset - dot(this.x, this.y, this.z, ox, oy, oz)) / slope);
  }

  normal(px, py, pz) { out[0] = this.x; out[1] = this.y; out[2] = this.z; }
}

class Floor extends Plane {
  constructor(r, g, b) { super(0, 1, 0, 0, r, g, b, 0.25); }
  shade(x, z) { return ((x | 0) + (z | 0)) & 1 ? 0.25 : 1; }
}

const shapes = [];
const lights = [];

// Leaves the distance in out[0].
function nearest(originX, originY, originZ, directionX, directionY, directionZ) {
  const ox = f(originX), oy = f(originY), oz = f(originZ), dx = f(directionX), dy = f(directionY), dz = f(directionZ);
  let best = null, limit = 1000;
  for (let i = 0; i < shapes.length; i++) {
    const shape = shapes[i];
    const distance = shape.intersect(ox, oy, oz, dx, dy, dz);
    if (distance > 0.015625 && distance < limit) { limit = distance; best = shape; }
  }
  out[0] = limit;
  return best;
}

function trace(ox, oy, oz, dx, dy, dz, bounces) {
  const shape = nearest(ox, oy, oz, dx, dy, dz);
  if (shape === null) {
    out[0] = 0.25; out[1] = 0.5; out[2] = 0.75;
    return;
  }

  const distance = out[0];
  const px = f(ox + f(dx * distance)), py = f(oy + f(dy * distance)), pz = f(oz + f(dz * distance));
  shape.normal(px, py, pz);
  const nx = out[0], ny = out[1], nz = out[2];
  let brightness = 0.125;
  for (let i = 0; i < lights.length; i += 3) {
    const lx = lights[i], ly = lights[i + 1], lz = lights[i + 2];
    const facing = dot(nx, ny, nz, lx, ly, lz);
    if (facing > 0 && nearest(px, py, pz, lx, ly, lz) === null) brightness = f(brightness + facing * 0.5);
  }

  const lit = shape.shade(px, pz) * brightness, shine = shape.shine;
  let r = f(shape.r * lit), g = f(shape.g * lit), b = f(shape.b * lit);
  if (bounces > 0 && shine > 0) {
    const k = 2 * dot(nx, ny, nz, dx, dy, dz);
    trace(px, py, pz, f(dx - f(nx * k)), f(dy - f(ny * k)), f(dz - f(nz * k)), bounces - 1);
    r += f(out[0] * shine); g += f(out[1] * shine); b += f(out[2] * shine);
  }
  out[0] = r; out[1] = g; out[2] = b;
}

const level = (intensity) => f(Math.min(intensity, 1) * 255) | 0;

function main() {
  const rng = new Rng(1703);
  const random = () => rng.next(64) / 64;
  shapes.push(new Floor(1, 1, 1), new Plane(0, 0, -1, -24, 0.75, 0.5, 0.5, 0));
  for (let i = 0; i < 18; i++) {
    const x = random(), y = random(), z = random();
    shapes.push(new Sphere(x * 16 - 8, y * 5 + 1, z * 10 + 6, 0.5 + y, random(), random(), random(), (i % 3) * 0.25));
  }
  for (const [x, y, z] of [[1, 2, -1], [-2, 3, -2]]) {
    const k = inverseLength(x, y, z);
    lights.push(f(x * k), f(y * k), f(z * k));
  }

  const size = 700;
  let checksum = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const x = f(f(column / size) - 0.5), y = f(0.5 - f(row / size));
      const k = inverseLength(x, y, 0.75);
      trace(0, 3, -2, f(x * k), f(y * k), f(0.75 * k), 4);
      checksum = (Math.imul(checksum, 31) + (level(out[0]) << 16) + (level(out[1]) << 8) + level(out[2])) | 0;
    }
  }
  console.log(`${checksum >>> 0}`);
}

main();
