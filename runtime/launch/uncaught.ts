import { inspect } from "node:util";
import { isEngineFrame, mapStack } from "../closure/stack.js";
import { RddcError } from "../errors.js";

const FRAME = /^\s+at /;
/** The generated entry, as it awaits the job. */
const ENTRY_FRAME = /^\s+at async file:\S*\/driver\.mjs:/;
const MAX_CAUSES = 8;

/** Node would print a line of generated code, then frames and fields that are of no use to the job's author. */
export function reportUncaughtErrors(): void {
  process.on("uncaughtException", function report(error) {
    if (process.listeners("uncaughtException").some((listener) => listener !== report)) return;
    process.stderr.write(`${describeChain(error)}\n`, () => process.exit(1));
    process.exitCode = 1;
  });
}

function describeChain(thrown: unknown): string {
  const parts: string[] = [];
  let current = thrown;
  while (current instanceof RddcError && parts.length < MAX_CAUSES) {
    const frames = String(current.stack).replace(current.message, "").split("\n").filter(isFrame);
    parts.push([`${current.name} [${current.code}]: ${current.message}`, ...tidy(frames)].join("\n"));
    if (current.cause === undefined) return parts.join("\nCaused by: ");
    current = current.cause;
  }
  const last = current instanceof Error ? tidy(inspect(current).split("\n")).join("\n") : inspect(current);
  return [...parts, thrown instanceof Error ? last : `Uncaught ${last}`].join("\nCaused by: ");
}

/** The last frame of an inspected error may carry the brace that opens its fields. */
function tidy(lines: readonly string[]): string[] {
  const kept: string[] = [];
  for (const line of lines) {
    if (!isEngineFrame(line) && !ENTRY_FRAME.test(line)) kept.push(mapStack(line));
    else if (line.endsWith(" {")) kept[kept.length - 1] += " {";
  }
  return kept;
}

function isFrame(line: string): boolean {
  return FRAME.test(line);
}
