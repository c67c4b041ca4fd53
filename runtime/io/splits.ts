// Shares files out among tasks, by their sizes alone. A reader finds the records that start in its range.
import { compressionByName } from "./compression/index.js";
import type { FileStatus } from "./file-system.js";
import { checkReaderSpec } from "./options.js";
import { listFiles, type Paths } from "./paths.js";
import type { FileRange, ReaderSpec, Split } from "./specs.js";

const MAX_SPLIT_BYTES = 64 * 2 ** 20;
/** Less than this is not worth a task, unless the user asks. */
const MIN_SPLIT_BYTES = 64 * 2 ** 10;
/** Opening a file takes about as long as reading this much of it. */
const FILE_COST_BYTES = 4 * 2 ** 10;

export interface SplitHints {
  readonly minPartitions?: number;
  readonly parallelism: number;
}

interface Piece {
  readonly range: FileRange;
  readonly cost: number;
  readonly isAlone: boolean;
}

export async function listSplits(
  paths: Paths,
  reader: ReaderSpec,
  hints: SplitHints,
): Promise<{ splits: Split[]; files: string[] }> {
  checkReaderSpec(reader);
  const files = await listFiles(paths);
  const names = files.map((file) => file.path);

  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const total = bytes + files.length * FILE_COST_BYTES;
  const count = countSplits(total, hints);
  const rowGroupStarts = reader.format === "parquet" && (await import("./parquet/footer.js")).rowGroupStarts;
  const pieces = files.flatMap((file) => {
    if (rowGroupStarts) return cutAtRowGroups(file, rowGroupStarts(file.path));
    const wanted = canSplit(file, reader) && file.size > 0 ? Math.ceil((file.size * count) / bytes) : 1;
    return cutEvenly(file, Math.max(1, Math.min(wanted, file.size)));
  });
  return { splits: pack(pieces, total / count, count), files: names };
}

function countSplits(total: number, { minPartitions, parallelism }: SplitHints): number {
  const needed = Math.ceil(total / MAX_SPLIT_BYTES);
  if (minPartitions !== undefined) return Math.max(minPartitions, needed);
  // Whole rounds of tasks, so that no worker idles through the last one.
  return Math.min(Math.ceil(needed / parallelism) * parallelism, Math.ceil(total / MIN_SPLIT_BYTES));
}

function canSplit(file: FileStatus, { format }: ReaderSpec): boolean {
  if (format === "object" || format === "sequence") return true;
  const compression = compressionByName(file.path);
  if (format === "text" || format === "json") return compression === undefined || compression === "bzip2";
  return format === "csv" && compression === undefined;
}

function cutEvenly(file: FileStatus, count: number): Piece[] {
  const starts = Array.from({ length: count }, (_, index) => Math.floor((index * file.size) / count));
  return cutAt(file, starts, false);
}

/** Each row group gets a task to itself, unless it is its file's only one: small files share. */
function cutAtRowGroups(file: FileStatus, starts: readonly number[]): Piece[] {
  return starts.length > 1 ? cutAt(file, starts.with(0, 0), true) : cutEvenly(file, 1);
}

/** The last range is left open, so that a file which has grown since it was listed is still read whole. */
function cutAt({ path, size }: FileStatus, starts: readonly number[], isAlone: boolean): Piece[] {
  return starts.map((start, index) => ({
    range: index + 1 < starts.length ? { path, start, end: starts[index + 1] } : { path, start },
    cost: (size + FILE_COST_BYTES) / starts.length,
    isAlone,
  }));
}

/**
 * Lays the pieces end to end, and gives each to the split that its middle falls in; but to one of its own if that is
 * what it takes to make `count` splits.
 */
function pack(pieces: readonly Piece[], target: number, count: number): Split[] {
  const splits: FileRange[][] = [];
  let laid = 0;
  let previous = NaN;
  pieces.forEach(({ range, cost, isAlone }, index) => {
    const slot = isAlone ? NaN : Math.floor((laid + cost / 2) / target);
    if (slot !== previous || pieces.length - index <= count - splits.length) splits.push([]);
    splits[splits.length - 1].push(range);
    laid += cost;
    previous = slot;
  });
  return splits;
}
