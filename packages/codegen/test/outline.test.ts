import { expect, test } from "vitest";
import { expectOutput } from "./snippet.ts";

const several = (count, write) => Array.from({ length: count }, (_, at) => write(at)).join("\n");
const longestFunction = ({ code }) => Math.max(...code.split(/^function/m).map((text) => text.length));

test("a long chain becomes a switch whose branches are functions, and their jumps and assignments arrive", () => {
  const arm = (at) =>
    `if (op == ${at}) { total = total * 3l + cells[${at % 4}].long; cells[op.nat % 4] += ${at}; name = "op" + op.toS;
     if (op % 7 == 0) continue; if (op == 250) break; if (op == limit) return total + name.count.long; } else`;
  const expected = (limit) => {
    const cells = [1, 2, 3, 4];
    let total = 0n;
    for (let op = 0; ; op++) {
      total = BigInt.asIntN(64, total * 3n + BigInt(cells[op % 4]));
      cells[op % 4] += op;
      if (op % 7 === 0) continue;
      if (op === 250) return `${-total}`;
      if (op === limit) return `${total + BigInt(`op${op}`.length)}`;
      total = BigInt.asIntN(64, total + 1n);
    }
  };
  const generated = expectOutput(
    `Long run(Int[] cells, Int limit) { Long total; Str name;
       for (Int op = 0; op < 999; op++) { ${several(300, arm)} {} total++; } -total; }
     void main() { print(run([1, 2, 3, 4], 100).toS); print(run([1, 2, 3, 4], 999).toS); }`,
    [expected(100), expected(999)],
  );
  expect(generated.code).toMatch(/case 299:[^:]*run\$part\d+\(/);
  expect(longestFunction(generated)).toBeLessThan(150_000);
});

test("a handler sees what a part assigned before it threw", () => {
  const generated = expectOutput(
    `void main() { Int[] cells(900, 1); Int count;
       for (Int turn = 0; turn < 2; turn++)
         try { ${several(1000, (at) => `count += cells[${at}];`)} } catch (ArrayError e) { print(count.toS); } }`,
    ["900", "1800"],
  );
  expect(generated.code).toContain("main$part2(");
});

test("a large function that runs once and has no loop stays whole", () => {
  const generated = expectOutput(
    `void main() { Int[] cells(1000, 1); Int count; ${several(1000, (at) => `count += cells[${at}];`)} print(count.toS); }`,
    ["1000"],
  );
  expect(generated.code).not.toContain("$part");
});
