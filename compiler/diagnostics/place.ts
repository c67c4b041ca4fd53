import { isAbsolute, relative } from "node:path";
import type { Span } from "./types.js";

export function formatPlace(span: Span, cwd?: string): string {
  return `${displayPath(span.file, cwd)}:${span.line}:${span.column}`;
}

/** Relative to `cwd`, if it lies inside. */
export function displayPath(file: string, cwd = process.cwd()): string {
  const path = relative(cwd, file);
  return path.startsWith("..") || isAbsolute(path) ? file : path;
}
