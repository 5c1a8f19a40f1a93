// yargs knows the candidates. Its own scripts would not complete paths in zsh, and expand what is typed in bash.

export const completionFlag = "--get-yargs-completions";

// yargs adds descriptions if the environment speaks of zsh.
const ask = `SHELL= ZSH_NAME= command stormc ${completionFlag}`;

/**
 * The candidates for the last word. `candidatesFor` asks yargs, which also offers options where a path is meant, and
 * cannot see a last word of `--`. With no candidates, the shell completes paths.
 */
export function complete(typed: readonly string[], candidatesFor: (words: string[]) => string[]): string {
  const [earlier, current = ""] = [typed.slice(0, -1), typed.at(-1)];
  if (earlier.includes("--")) return "";
  const isOption = current.startsWith("-");
  const candidates = candidatesFor([completionFlag, ...earlier, isOption ? "-" : current]);
  const fitting = candidates.filter((word) => word.startsWith(current) && word.startsWith("-") === isOption);
  return fitting.map((word) => `${word}\n`).join("");
}

export const completionScripts = {
  bash: `# stormc completion for bash. Load it with: eval "$(stormc completion bash)"
_stormc() {
  local candidate
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("$candidate")
  done < <(${ask} "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o bashdefault -o default -F _stormc stormc
`,
  zsh: `# stormc completion for zsh. Load it after compinit with: eval "$(stormc completion zsh)"
_stormc() {
  local -a candidates
  candidates=(\${(f)"$(${ask} "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  compadd -a candidates || _files
}
compdef _stormc stormc
`,
};
