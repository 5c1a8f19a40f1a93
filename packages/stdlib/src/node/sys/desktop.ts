/** The program that opens a file or an address in the application that the user has chosen for it. */
export function openerProgram(): string {
  if (process.platform === "win32") return "explorer.exe";
  return process.platform === "darwin" ? "open" : "xdg-open";
}

/** The commands to try, in order, for running a program in a new terminal. The program's own words are appended. */
export function terminalCommands(): string[][] {
  // Windows gives a console to any program that starts a new group.
  if (process.platform === "win32") return [[]];
  const chosen: string[] = (process.env.STORM_TERM_COMMAND ?? "").split(" ").filter(Boolean);
  return [["xdg-terminal-exec", "--"], ...(chosen.length > 0 ? [chosen] : []), ["xterm", "-e"]];
}
