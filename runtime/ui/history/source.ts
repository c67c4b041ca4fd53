// The lines of the user's program that make up a stage.
import { clip } from "../format.js";
import { tokensOf } from "../tokens.js";
import type { Excerpt } from "../views.js";
import { SourceTexts } from "./source-text.js";

const SITE = /^(.*):(\d+):(\d+)$/s;
const MAX_CALL_LINES = 40;
const MAX_MARKED_LINES = 200;
const MAX_LINE_LENGTH = 300;
const CONTEXT_LINES = 1;

export class SourceReader {
  readonly #texts = new SourceTexts();
  readonly #files = new Map<string, readonly string[]>();

  excerpts(sites: Iterable<string>): Excerpt[] {
    const marked = new Map<string, Set<number>>();
    for (const site of sites) {
      const [, file, line, column] = SITE.exec(site) ?? [];
      if (file === undefined) continue;
      const lines = marked.get(file) ?? new Set();
      marked.set(file, lines);
      const length = lengthOfCall(this.#linesOf(file).slice(+line - 1, +line - 1 + MAX_CALL_LINES), +column);
      for (let offset = 0; offset < length && lines.size < MAX_MARKED_LINES; offset++) lines.add(+line + offset);
    }
    return [...marked].flatMap(([file, lines]) => runsOf(lines).map((run) => this.#excerpt(file, run)));
  }

  #excerpt(file: string, marked: readonly number[]): Excerpt {
    const firstLine = Math.max(1, marked[0] - CONTEXT_LINES);
    const lines = this.#linesOf(file).slice(firstLine - 1, marked.at(-1)! + CONTEXT_LINES);
    const text = lines.map((line) => clip(line, MAX_LINE_LENGTH)).join("\n");
    return { file: file.replace(/^.*[\\/]/, ""), firstLine, text: text.trimEnd(), marked };
  }

  #linesOf(file: string): readonly string[] {
    if (!this.#files.has(file)) this.#files.set(file, this.#texts.read(file)?.split(/\r?\n/) ?? []);
    return this.#files.get(file)!;
  }
}

/** How many of `lines` there are up to the bracket that closes the call at `column` of the first. */
function lengthOfCall(lines: readonly string[], column: number): number {
  const code = lines.map((line, index) => clip(index === 0 ? line.slice(column - 1) : line, MAX_LINE_LENGTH));
  let depth = 0;
  let length = 1;
  for (const { text } of tokensOf(code.join("\n"))) {
    if (text === "(") depth++;
    else if (text === ")" && --depth <= 0) return length;
    else if (text.includes("\n")) length += text.split("\n").length - 1;
  }
  return lines.length;
}

/** Lines whose context would touch share a run. */
function runsOf(lines: ReadonlySet<number>): number[][] {
  const runs: number[][] = [];
  for (const line of [...lines].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run && line - run.at(-1)! <= 2 * CONTEXT_LINES + 2) run.push(line);
    else runs.push([line]);
  }
  return runs;
}
