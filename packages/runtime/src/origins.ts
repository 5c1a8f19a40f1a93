let origins: readonly string[] = [];

/** The files, as paths or URLs, from which the library's npm packages are looked for. */
export function packageOrigins(): readonly string[] {
  return origins;
}

export function setPackageOrigins(files: readonly string[]): void {
  origins = files;
}
