// Solves a sudoku by backtracking, on a nested array, with a global count of guesses.
'use strict';
let guesses = 0;
const grid = new Uint8Array(81);
function firstEmpty() { for (let i = 0; i < 81; i++) if (grid[i] === 0) return i; return -1; }
function allowed(r, c, d) {
  const box = (r / 3 | 0) * 27 + (c / 3 | 0) * 3;
  for (let i = 0; i < 9; i++)
    if (grid[r * 9 + i] === d || grid[i * 9 + c] === d || grid[box + (i / 3 | 0) * 9 + i % 3] === d) return false;
  return true;
}
function solve() {
  const at = firstEmpty();
  if (at < 0) return true;
  const r = at / 9 | 0, c = at % 9;
  for (let d = 1; d <= 9; d++) if (allowed(r, c, d)) {
    guesses++; grid[at] = d;
    if (solve()) return true;
    grid[at] = 0;
  }
  return false;
}
function main() {
  const puzzle = '800000000003600000070090200050007000000045700000100030001000068008500010090000400';
  let corners = 0;
  for (let turn = 0; turn < 3; turn++) {
    for (let i = 0; i < 81; i++) { const d = puzzle.charCodeAt(i) - 48; grid[i] = d === 0 ? 0 : (d + turn) % 9 + 1; }
    if (solve()) corners += grid[80];
  }
  console.log(`${guesses} ${corners}`);
}
main();
