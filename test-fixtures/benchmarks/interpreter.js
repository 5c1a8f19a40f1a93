// A small language: a tokenizer, a recursive-descent compiler and a bytecode machine.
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

const NUMBER = 0, NAME = 1, SYMBOL = 2, FINISH = 3;

const isDigit = (c) => c >= 48 && c <= 57;
const isLetter = (c) => c >= 97 && c <= 122;

function tokenize(source) {
  const tokens = [];
  const end = source.length;
  for (let at = 0; at < end;) {
    const start = at;
    const first = source.charCodeAt(at++);
    if (first === 32 || first === 10) continue;

    let kind = SYMBOL;
    if (isDigit(first) || isLetter(first)) {
      kind = isDigit(first) ? NUMBER : NAME;
      for (; at < end; at++) {
        const c = source.charCodeAt(at);
        if (!isDigit(c) && !isLetter(c)) break;
      }
    }
    tokens.push({ kind, text: source.slice(start, at) });
  }
  tokens.push({ kind: FINISH, text: '' });
  return tokens;
}

const PUSH = 0, LOAD = 1, STORE = 2, ADD = 3, SUBTRACT = 4, MULTIPLY = 5, REMAINDER = 6, LESS = 7;
const JUMP = 8, JUMP_UNLESS = 9, HALT = 10;

// An instruction is two numbers in `code`.
class Parser {
  constructor(tokens) {
    this.tokens = tokens;
    this.position = 0;
    this.code = [];
    this.slots = new Map();
  }

  program() {
    while (this.tokens[this.position].kind !== FINISH) this.statement();
    this.emit(HALT, 0);
  }

  emit(op, operand) { return this.code.push(op, operand) - 2; }

  accept(text) {
    if (this.tokens[this.position].text !== text) return false;
    this.position++;
    return true;
  }

  expect(text) {
    if (!this.accept(text)) throw new Error(`Expected ${text}`);
  }

  slot(name) {
    let slot = this.slots.get(name);
    if (slot === undefined) this.slots.set(name, slot = this.slots.size);
    return slot;
  }

  statement() {
    const code = this.code;
    if (this.accept('while')) {
      const top = code.length;
      const exit = this.guardedBlock();
      this.emit(JUMP, top);
      code[exit + 1] = code.length;
    } else if (this.accept('if')) {
      const skip = this.guardedBlock();
      code[skip + 1] = code.length;
    } else {
      const target = this.slot(this.tokens[this.position++].text);
      this.expect('=');
      this.sum();
      this.expect(';');
      this.emit(STORE, target);
    }
  }

  guardedBlock() {
    this.sum();
    this.expect('<');
    this.sum();
    this.emit(LESS, 0);
    const jump = this.emit(JUMP_UNLESS, 0);
    this.expect('{');
    while (!this.accept('}')) this.statement();
    return jump;
  }

  sum() {
    this.product();
    for (;;) {
      if (this.accept('+')) { this.product(); this.emit(ADD, 0); }
      else if (this.accept('-')) { this.product(); this.emit(SUBTRACT, 0); }
      else break;
    }
  }

  product() {
    this.atom();
    for (;;) {
      if (this.accept('*')) { this.atom(); this.emit(MULTIPLY, 0); }
      else if (this.accept('%')) { this.atom(); this.emit(REMAINDER, 0); }
      else break;
    }
  }

  atom() {
    if (this.accept('(')) {
      this.sum();
      this.expect(')');
      return;
    }
    const token = this.tokens[this.position++];
    if (token.kind === NUMBER) this.emit(PUSH, token.text | 0);
    else if (token.kind === NAME) this.emit(LOAD, this.slot(token.text));
    else throw new Error('Expected an operand');
  }
}

function run(code, variables) {
  let stack = new Int32Array(16);
  let top = 0;
  for (let next = 0; ;) {
    const op = code[next], operand = code[next + 1];
    next += 2;
    if (top === stack.length) {
      const larger = new Int32Array(top * 2);
      larger.set(stack);
      stack = larger;
    }
    // Literal labels let V8 use a jump table.
    switch (op) {
      case 0: stack[top++] = operand; break;
      case 1: stack[top++] = variables[operand]; break;
      case 2: variables[operand] = stack[--top]; break;
      case 3: top--; stack[top - 1] += stack[top]; break;
      case 4: top--; stack[top - 1] -= stack[top]; break;
      case 5: top--; stack[top - 1] = Math.imul(stack[top - 1], stack[top]); break;
      case 6: top--; stack[top - 1] %= stack[top]; break;
      case 7: top--; stack[top - 1] = stack[top - 1] < stack[top] ? 1 : 0; break;
      case 8: next = operand; break;
      case 9: if (stack[--top] === 0) next = operand; break;
      default: return;
    }
  }
}

function writeExpression(rng, depth) {
  const shape = rng.next(depth === 0 ? 2 : 6);
  if (shape === 0) return '' + rng.next(1000);
  if (shape === 1) return 'value' + rng.next(12);
  const left = '(' + writeExpression(rng, depth - 1);
  if (shape === 2) return left + ' % ' + (2 + rng.next(97)) + ')';
  return left + (shape === 3 ? ' + ' : shape === 4 ? ' - ' : ' * ') + writeExpression(rng, depth - 1) + ')';
}

function writeScript(rng) {
  let text = '';
  for (let loop = 0; loop < 20; loop++) {
    text += 'i = 0;\nwhile i < ' + (10 + rng.next(40)) + ' {\n';
    for (let line = 0; line < 5; line++) {
      const guarded = rng.next(3) === 0;
      if (guarded) text += '  if i < ' + writeExpression(rng, 1) + ' {';
      text += '  value' + rng.next(12) + ' = ' + writeExpression(rng, 3) + (guarded ? '; }\n' : ';\n');
    }
    text += '  i = i + 1;\n}\n';
  }
  return text;
}

function main() {
  const rng = new Rng(1501);
  let instructions = 0, checksum = 0;
  for (let round = 0; round < 1000; round++) {
    const parser = new Parser(tokenize(writeScript(rng)));
    parser.program();
    instructions += parser.code.length / 2;

    const variables = new Int32Array(parser.slots.size);
    run(parser.code, variables);
    for (let i = 0; i < variables.length; i++) checksum = (Math.imul(checksum, 31) + variables[i]) | 0;
  }
  console.log(`${instructions} ${checksum}`);
}

main();
