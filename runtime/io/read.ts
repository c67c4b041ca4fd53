import type { Stream, TaskResources } from "../task/types.js";
import { fileSystemOf } from "./file-system.js";
import type { RangeReader } from "./format.js";
import type { ReaderSpec, Split } from "./specs.js";
import { textReader } from "./text/reader.js";

/** Reads one of the splits that `listSplits` gave. It waits only before its first batch. */
export function* readSplit(spec: ReaderSpec, split: unknown, resources: TaskResources): Stream {
  const ranges = split as Split;
  let reader!: RangeReader;
  const paths = ranges.map((range) => range.path);
  yield loadReader(spec, paths, resources).then((loaded) => (reader = loaded));
  for (const { path, start, end = Infinity, checksum } of ranges) {
    const file = fileSystemOf(path).open(path);
    try {
      yield* reader(file, Math.min(start, file.size), Math.min(end, file.size), checksum);
    } finally {
      file.close();
    }
  }
}

/** Formats other than text are loaded on demand, so that a job pays only for those that it uses. */
async function loadReader(spec: ReaderSpec, paths: readonly string[], resources: TaskResources): Promise<RangeReader> {
  switch (spec.format) {
    case "text":
      return textReader(spec, paths, resources);
    case "whole-text":
      return (await import("./whole-files.js")).wholeTextReader(spec, paths, resources);
    case "binary":
      return (await import("./whole-files.js")).readBinaryFile;
    case "json":
      return (await import("./json/reader.js")).jsonReader(spec, paths, resources);
    case "object":
      return (await import("./object/reader.js")).objectReader(paths, resources);
    case "sequence":
      return (await import("./sequence/reader.js")).sequenceReader(paths, resources);
    case "parquet":
      return (await import("./parquet/reader.js")).parquetReader(spec, paths);
    case "csv":
      return (await import("./csv/reader.js")).csvReader(spec, paths, resources);
  }
}
