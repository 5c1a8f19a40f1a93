import type { Decorator } from "@stormc/checker";
import { serializable } from "./serialize/serializable.ts";

export const decorators: readonly Decorator[] = [serializable];
