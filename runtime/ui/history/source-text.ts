// Finds the text of the user's files. A compiled or bundled program may be far from them, but its source maps hold them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { SourceMapPayload } from "node:module";
import { dirname, join, resolve } from "node:path";

export class SourceTexts {
  #embedded: Map<string, string> | undefined;

  /** As it was compiled, if that is known; else as it is now; else undefined. */
  read(file: string): string | undefined {
    this.#embedded ??= new Map(mapsOfProgram().flatMap((map) => orUndefined(() => sourcesIn(map)) ?? []));
    return this.#embedded.get(file) ?? orUndefined(() => readFileSync(file, "utf8"));
  }
}

function mapsOfProgram(): string[] {
  const [, program] = process.argv;
  if (program === undefined || !existsSync(`${program}.map`)) return [];
  const folder = dirname(program);
  const names = orUndefined(() => readdirSync(folder)) ?? [];
  return names.filter((name) => /\.[cm]?js\.map$/.test(name)).map((name) => join(folder, name));
}

function sourcesIn(map: string): [file: string, text: string][] {
  const { sources, sourcesContent } = JSON.parse(readFileSync(map, "utf8")) as SourceMapPayload;
  return sources.map((source, index) => [fileOf(source, map), sourcesContent[index]]);
}

/** As a call site names it. webpack's sources are URLs of its own. */
function fileOf(source: string, map: string): string {
  return source.includes("://") ? new URL(source).href : resolve(dirname(map), source);
}

/** Missing source is no reason to fail a job. */
function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
