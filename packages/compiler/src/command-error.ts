/** A mistake that has no place in a source file, such as a path that does not exist. */
export class CommandError extends Error {
  constructor(
    readonly summary: string,
    readonly hint?: string,
  ) {
    super(hint === undefined ? summary : `${summary}\n  = hint: ${hint}`);
  }
}

export class MissingMain extends CommandError {}

const reasons: Record<string, string> = {
  EACCES: "permission denied",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

/** Why a file operation failed, in words. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return reasons[code ?? ""] ?? message;
}
