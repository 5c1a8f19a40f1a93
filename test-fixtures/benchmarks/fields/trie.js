// Completes words from a trie whose nodes map Chars to children.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Node { constructor() { this.children = null; this.ends = false; } }
function add(node, word) {
  for (let i = 0; i < word.length; i++) {
    const c = word.charCodeAt(i), children = node.children ??= new Map();
    node = children.get(c);
    if (node === undefined) children.set(c, node = new Node());
  }
  node.ends = true;
}
function find(node, prefix) {
  for (let i = 0; i < prefix.length && node !== undefined; i++) node = node.children?.get(prefix.charCodeAt(i));
  return node;
}
function collect(node, prefix, found) {
  if (node.ends) found.push(prefix);
  if (node.children !== null) for (const e of node.children) collect(e[1], prefix + String.fromCharCode(e[0]), found);
}
function someWord(length) { let w = ''; for (let i = 0; i < length; i++) w += String.fromCharCode(97 + below(10)); return w; }
function main() {
  const root = new Node();
  for (let i = 0; i < 30000; i++) add(root, someWord(3 + below(6)));
  let letters = 0;
  for (let i = 0; i < 60000; i++) {
    const prefix = someWord(4 + below(2)), found = [], node = find(root, prefix);
    if (node !== undefined) collect(node, prefix, found);
    for (const word of found) letters += word.length;
  }
  console.log(`${letters}`);
}
main();
