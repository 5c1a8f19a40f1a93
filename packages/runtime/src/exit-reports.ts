// Failures that the program has not asked about. They are reported when it ends.
import { atExit } from "./host.ts";
import { writeError } from "./output.ts";

/** One without a text withdraws the earlier one with its key. */
export interface ExitReport {
  readonly key: string;
  readonly text?: string;
  /** Whether it makes the program fail. */
  readonly fatal?: boolean;
}

let reports: Map<string, ExitReport> | undefined;
let keeper: ((report: ExitReport) => void) | undefined;

/** An OS thread may be stopped at any moment, so it leaves its reports with one that is not. */
export function keepReportsWith(other: (report: ExitReport) => void): void {
  keeper = other;
}

export function noteReport(report: ExitReport): void {
  if (keeper) return keeper(report);
  if (report.text === undefined) return void reports?.delete(report.key);
  if (reports === undefined) {
    reports = new Map();
    atExit(writeReports);
  }
  if (!reports.get(report.key)?.fatal) reports.set(report.key, report);
}

/** For a write that has failed. */
export function reportAtExit(text: string, fatal: boolean): void {
  noteReport({ key: text, text: `${text}. The program did not check the stream's 'error'.\n`, fatal });
}

export function withdrawReport(key: string): void {
  noteReport({ key });
}

function writeReports(code: number): number {
  const all = [...(reports?.values() ?? [])];
  for (const { text } of all) writeError(text as string);
  return code === 0 && all.some(({ fatal }) => fatal) ? 1 : code;
}
