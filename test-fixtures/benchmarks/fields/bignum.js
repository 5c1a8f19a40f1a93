// Big-number arithmetic with operators: a sum of factorials in base one billion, with Word carries.
'use strict';
// Every product is below 2^53, so plain numbers hold them.
function add(a, b) {
  const n = Math.max(a.length, b.length), out = new Int32Array(n + 1);
  let carry = 0;
  for (let i = 0; i < n; i++) {
    const t = (i < a.length ? a[i] : 0) + (i < b.length ? b[i] : 0) + carry;
    out[i] = t % 1e9; carry = t / 1e9 | 0;
  }
  out[n] = carry;
  return carry > 0 ? out : out.subarray(0, n);
}
function times(a, factor) {
  const n = a.length, out = new Int32Array(n + 1);
  let carry = 0;
  for (let i = 0; i < n; i++) { const t = a[i] * factor + carry; carry = Math.floor(t / 1e9); out[i] = t - carry * 1e9; }
  out[n] = carry;
  return carry > 0 ? out : out.subarray(0, n);
}
function main() {
  let factorial = Int32Array.of(1), sum = Int32Array.of(0), digits = 0;
  for (let n = 1; n <= 6000; n++) { factorial = times(factorial, n); sum = add(sum, factorial); }
  let text = `${sum[sum.length - 1]}`;
  for (let i = sum.length - 2; i >= 0; i--) text += `${sum[i]}`.padStart(9, '0');
  for (let i = 0; i < text.length; i++) digits += text.charCodeAt(i) - 48;
  console.log(`${text.length} ${digits}`);
}
main();
