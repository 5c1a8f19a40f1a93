// Splits JSON text into tokens with string iterators, and adds up its numbers and nesting.
'use strict';
const seed = new Int32Array([12345]);
function below(limit) { return ((seed[0] = Math.imul(seed[0], 1664525) + 1013904223 | 0) >>> 8) % limit; }
class Token { constructor(kind, text) { this.kind = kind; this.text = text; } }
const isDigit = c => c >= 48 && c <= 57, isLetter = c => c >= 97 && c <= 122;
class Lexer {
  constructor(source) { this.source = source; this.at = 0; }
  next() {
    const s = this.source;
    let at = this.at, kind;
    while (at < s.length && s.charCodeAt(at) === 32) at++;
    if (at === s.length) return null;
    const start = at, c = s.charCodeAt(at++);
    if (c === 123 || c === 91) kind = 0;
    else if (c === 125 || c === 93) kind = 1;
    else if (c === 44 || c === 58) kind = 2;
    else if (c === 34) { while (s.charCodeAt(at++) !== 34); kind = 3; }
    else if (isDigit(c)) { while (isDigit(s.charCodeAt(at))) at++; kind = 4; }
    else { while (isLetter(s.charCodeAt(at))) at++; kind = 5; }
    this.at = at;
    return new Token(kind, kind < 3 ? String.fromCharCode(c) : s.slice(start, at));
  }
}
function main() {
  const parts = [];
  for (let i = 0; i < 5000; i++) parts.push(`{"id": ${i}, "name": "user${below(999)}", "scores": [${below(100)}, 7], "ok": true} `);
  const source = parts.join('');
  let sum = 0, opened = 0, names = 0;
  for (let pass = 0; pass < 40; pass++) {
    const lexer = new Lexer(source);
    for (let t; (t = lexer.next()) !== null;) {
      if (t.kind === 4) sum = sum + +t.text | 0;
      else if (t.kind === 0) opened++;
      else if (t.text === '"name"') names++;
    }
  }
  console.log(`${sum >>> 0} ${opened} ${names}`);
}
main();
