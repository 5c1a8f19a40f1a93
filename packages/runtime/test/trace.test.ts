import { expect, test } from "vitest";
import { captureOrigin, enableTraces, formatFrames, traceFrames } from "../src/trace.ts";

test("frames are mapped to sites, through inlining, without library code", () => {
  const table = {
    files: ["a.bs"],
    names: ["a.inner", "a.outer", "a.main"],
    sites: [
      [0, 2, 5, 0, 1],
      [0, 7, 3, 1, -1],
      [0, 11, 9, 2, -1],
    ],
    mappings: [1, 0, -1, 2, 0, 0, 3, 0, 2],
  };
  enableTraces({ name: "sample.js", lineOffset: 2, traces: () => JSON.stringify(table) });
  const body = `function library() { return capture(0); }
function outer() { return library(); }
return outer();
//# sourceURL=sample.js`;
  const run = () => new Function("capture", body)(captureOrigin);

  const trace = run();
  expect(traceFrames(trace)).toEqual(["a.inner (a.bs:2:5)", "a.outer (a.bs:7:3)", "a.main (a.bs:11:9)"]);
  expect(traceFrames(trace)).toHaveLength(3);

  for (let count = 0; count < 64; count++) run();
  expect(traceFrames(run())).toEqual(["a.inner (a.bs:2:5)", "a.outer (a.bs:7:3)"]);
});

test("repeated calls are collapsed", () => {
  expect(formatFrames([..."abbbbcdcdcdcee"]).split(/\n\s*/)).toEqual([
    "    at a",
    "at b",
    "... this call 3 more times",
    "at c",
    "at d",
    "... these 2 calls 2 more times",
    "at c",
    "at e",
    "at e",
    "",
  ]);
});
