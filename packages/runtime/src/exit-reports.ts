// Failed writes that the program has not asked about. They are reported when it ends.
import { atExit } from "./host.ts";
import { writeError } from "./output.ts";

/** Takes a report and whether it makes the program fail, or a report that is withdrawn. */
type Keeper = (text: string, fatal: boolean | undefined) => void;

let reports: Map<string, boolean> | undefined;
let keeper: Keeper | undefined;

/** An OS thread may be stopped at any moment, so it leaves its reports with one that is not. */
export function keepReportsWith(other: Keeper): void {
  keeper = other;
}

export function noteReport(text: string, fatal: boolean | undefined): void {
  if (keeper) return keeper(text, fatal);
  if (fatal === undefined) return void reports?.delete(text);
  if (reports === undefined) {
    reports = new Map();
    atExit(writeReports);
  }
  reports.set(text, fatal || reports.get(text) === true);
}

export function reportAtExit(text: string, fatal: boolean): void {
  noteReport(text, fatal);
}

export function withdrawReport(text: string): void {
  noteReport(text, undefined);
}

function writeReports(code: number): number {
  for (const text of reports?.keys() ?? []) writeError(`${text}. The program did not check the stream's 'error'.\n`);
  return code === 0 && [...(reports?.values() ?? [])].includes(true) ? 1 : code;
}
