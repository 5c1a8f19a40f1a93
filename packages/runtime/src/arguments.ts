let currentArguments: string[] = [];

export function programArguments(): string[] {
  return currentArguments.slice();
}

export function setProgramArguments(values: string[]): void {
  currentArguments = values.slice();
}
