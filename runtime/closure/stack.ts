// Turns positions in compiled code into positions in the user's source.
import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface LoadedMap {
  readonly map: SourceMap;
  /** What the map's sources are relative to. */
  readonly base: URL;
}

/** "at name (file:line:column)" or "at file:line:column". The file may hold spaces and brackets. */
const FRAME = /^(\s*at (?:async )?(?:(?!file:|\/|[A-Za-z]:\\).*? \()?)(.+):(\d+):(\d+)(\)?(?: \{|,)?)$/;
const GENERATOR_FRAME = /^\s*at \S+\.next \(<anonymous>\)(?: \{)?$/;
const MAP_COMMENT = "//# sourceMappingURL=";
const INLINE_MAP = /^data:.*?;base64,/;
/** Enough to get out of the deepest composition of API methods. */
const CALL_SITE_DEPTH = 24;

const loadedMaps = new Map<string, LoadedMap | undefined>();
let runtimeFolder: string | undefined;

/** `stack` with each frame moved to its source. A frame with no source map stays as it is. */
export function mapStack(stack: string): string {
  return stack
    .split("\n")
    .map((frame) => {
      const compiled = positionOf(frame);
      const source = compiled && toSource(compiled);
      if (!source || source === compiled) return frame;
      return frame.replace(FRAME, (...parts: string[]) => `${parts[1]}${format(source)}${parts[5]}`);
    })
    .join("\n");
}

/** Notes who is calling, cheaply. The result gives file:line:column of the nearest frame in the user's code. */
export function callSite(): () => string {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = CALL_SITE_DEPTH;
  const trace = new Error();
  Error.stackTraceLimit = limit;
  let site: string | undefined;
  return () => (site ??= nearestUserPosition(String(trace.stack)));
}

/** The file, as Node loaded it, from which the running `callee` was called. */
export function callingFile(callee: (...args: never[]) => unknown): string {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace: { stack?: NodeJS.CallSite[] } = {};
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites, stackTraceLimit: 10 });
  Error.captureStackTrace(trace, callee);
  const files = trace.stack!.map((site) => toPath(site.getFileName() ?? ""));
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  // Code under `eval`, as webpack makes it in development, has no file.
  return files.find((file) => isAbsolute(file)) ?? process.argv[1];
}

/** Another of the runtime's entries. Written with `import.meta.url`, bundlers would follow it, or warn of it. */
export function besideRuntime(fileName: string): URL {
  return new URL(fileName, pathToFileURL(callingFile(besideRuntime)));
}

/** Whether this line of a stack is a frame in rddc or in Node. */
export function isEngineFrame(frame: string): boolean {
  const position = positionOf(frame);
  return position ? isEngine(toSource(position).file) : GENERATOR_FRAME.test(frame);
}

function nearestUserPosition(stack: string): string {
  for (const frame of stack.split("\n")) {
    const compiled = positionOf(frame);
    if (!compiled || !isAbsolute(compiled.file)) continue;
    const source = toSource(compiled);
    if (!isEngine(source.file)) return format(source);
  }
  return "an unknown place";
}

/** The runtime's files share a folder, which is told from a frame of this one, since a bundler may have moved it. */
function isEngine(file: string): boolean {
  if (runtimeFolder === undefined) {
    const here = String(new Error().stack).split("\n").map(positionOf).find(Boolean);
    runtimeFolder = here ? dirname(toSource(here).file) : "";
  }
  return file.startsWith("node:") || dirname(file) === runtimeFolder;
}

function positionOf(frame: string): Position | undefined {
  const match = FRAME.exec(frame);
  if (!match) return undefined;
  return { file: toPath(match[2]), line: Number(match[3]), column: Number(match[4]) };
}

function toSource(position: Position): Position {
  if (!loadedMaps.has(position.file)) loadedMaps.set(position.file, loadMap(position.file));
  const loaded = loadedMaps.get(position.file);
  const entry = loaded?.map.findEntry(position.line - 1, position.column - 1);
  if (!loaded || !entry || !("originalSource" in entry) || entry.originalSource === undefined) return position;
  const source = isAbsolute(entry.originalSource)
    ? entry.originalSource
    : toPath(new URL(entry.originalSource, loaded.base).href);
  return { file: source, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

function loadMap(file: string): LoadedMap | undefined {
  if (!/\.[cm]?js$/.test(file)) return undefined;
  try {
    const code = readFileSync(file);
    const start = code.lastIndexOf(`\n${MAP_COMMENT}`);
    if (start < 0) return undefined;
    const reference = code.toString("utf8", start + 1 + MAP_COMMENT.length).trim();
    const inline = INLINE_MAP.exec(reference);
    const base = inline ? pathToFileURL(file) : new URL(reference, pathToFileURL(file));
    const json = inline ? Buffer.from(reference.slice(inline[0].length), "base64") : readFileSync(base);
    return { map: new SourceMap(JSON.parse(json.toString()) as SourceMapPayload), base };
  } catch {
    // A stack that cannot be mapped is still worth showing.
    return undefined;
  }
}

function toPath(location: string): string {
  try {
    return location.startsWith("file:") ? fileURLToPath(location) : location;
  } catch {
    return location;
  }
}

function format({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}
