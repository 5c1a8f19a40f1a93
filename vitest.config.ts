import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts"],
    testTimeout: 120_000,
    maxWorkers: "100%",
    maxConcurrency: 2,
  },
});
