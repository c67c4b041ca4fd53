import { createHash } from "node:crypto";
import { createReadStream, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** Sums differ in their last digits when they are added in another order. */
const RELATIVE_ERROR = 1e-9;

/** How two lists of rows differ, in any order of rows; or undefined if they do not. */
export function difference(actual, expected) {
  if (actual.length === 0) return "no rows";
  if (actual.length !== expected.length) return `${actual.length} rows, not ${expected.length}`;
  const unmatched = [...expected];
  for (const row of actual) {
    const match = unmatched.findIndex((other) => rowsAgree(row, other));
    if (match < 0) return `the row ${JSON.stringify(row)} is not among ${JSON.stringify(unmatched).slice(0, 300)}`;
    unmatched.splice(match, 1);
  }
  return undefined;
}

function rowsAgree(a, b) {
  return a.length === b.length && a.every((cell, i) => cellsAgree(cell, b[i]));
}

function cellsAgree(a, b) {
  if (typeof a !== "number" || typeof b !== "number") return a === b;
  return Math.abs(a - b) <= RELATIVE_ERROR * Math.max(1, Math.abs(a));
}

/** One row that stands for the bytes of a file, or of a folder's parts in order. */
export async function rowsOfOutput(path) {
  const parts = statSync(path).isDirectory() ? readdirSync(path).filter((name) => name.startsWith("part-")) : [""];
  const hash = createHash("sha1");
  for (const part of parts.sort()) for await (const chunk of createReadStream(join(path, part))) hash.update(chunk);
  return [[hash.digest("hex")]];
}
