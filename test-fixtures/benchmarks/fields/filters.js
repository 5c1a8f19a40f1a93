// Blurs and sharpens an image of Byte pixels with Float kernels.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
const f = Math.fround, toByte = v => Math.max(0, Math.min(255, v | 0));
function convolve(src, w, h, kernel) {
  const out = new Uint8Array(w * h * 3);
  for (let y = 0; y < h; y++) for (let x = 0; x < w; x++) {
    let r = 0, g = 0, b = 0;
    for (let dy = 0; dy < kernel.length; dy++) {
      const row = kernel[dy];
      for (let dx = 0; dx < row.length; dx++) {
        const k = row[dx], p = 3 * (Math.max(0, Math.min(y + dy - 1, h - 1)) * w + Math.max(0, Math.min(x + dx - 1, w - 1)));
        r = f(r + f(src[p] * k)); g = f(g + f(src[p + 1] * k)); b = f(b + f(src[p + 2] * k));
      }
    }
    const p = 3 * (y * w + x);
    out[p] = toByte(r); out[p + 1] = toByte(g); out[p + 2] = toByte(b);
  }
  return out;
}
function main() {
  let image = new Uint8Array(320 * 200 * 3), sum = 0;
  for (let y = 0, p = 0; y < 200; y++) for (let x = 0; x < 320; x++) { image[p++] = x; image[p++] = y; image[p++] = below(256); }
  const rows = k => k.map(r => new Float32Array(r));
  const blur = rows([[.0625, .125, .0625], [.125, .25, .125], [.0625, .125, .0625]]), sharpen = rows([[0, -.25, 0], [-.25, 2, -.25], [0, -.25, 0]]);
  for (let pass = 0; pass < 30; pass++) image = convolve(convolve(image, 320, 200, blur), 320, 200, sharpen);
  for (let p = 0; p < image.length; p += 3) sum = Math.imul(sum, 31) + image[p] + image[p + 1] + image[p + 2] | 0;
  console.log(`${sum >>> 0}`);
}
main();
