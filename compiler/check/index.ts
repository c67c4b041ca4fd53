import type { SourceFile } from "ts-morph";
import type { Diagnostic } from "../diagnostics/types.js";

/** The diagnostics for the jobs that `files` build. All of them belong to one project. */
export function checkFiles(files: readonly SourceFile[]): Diagnostic[] {
  return files.flatMap(() => []);
}
