/** The text of a StackTrace: one line for each frame, numbered from the innermost. */
export function numberFrames(frames: readonly string[]): string {
  return frames.map((frame: string, depth: number): string => `${String(depth).padStart(3)}: ${frame}`).join("\n");
}
