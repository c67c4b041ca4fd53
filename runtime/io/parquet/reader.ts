import { dirname } from "node:path";
import { unescape } from "node:querystring";
import { brotliDecompressSync, crc32, gunzipSync } from "node:zlib";
import type { Compressors, FileMetaData, SchemaTree } from "hyparquet";
import { parquetSchema } from "hyparquet/src/metadata.js";
import { RddcError } from "../../errors.js";
import type { Batch } from "../../task/types.js";
import { decompressAll, loadCodec } from "../compression/index.js";
import { readAt, withFile, type InputFile } from "../file-system.js";
import { blamingFile, propertyKey, unsupportedFile, type RangeReader } from "../format.js";
import type { ParquetReaderSpec } from "../specs.js";
import { columnCursor, type ColumnChunk } from "./column.js";
import { checksumsOf, chunksOfGroup, readFooter, startOfChunk, startOfGroup } from "./footer.js";

const BATCH_ROWS = 4096;

export async function parquetReader(spec: ParquetReaderSpec, paths: readonly string[]): Promise<RangeReader> {
  const compressors: Compressors = {
    GZIP: (bytes) => gunzipSync(bytes),
    BROTLI: (bytes) => brotliDecompressSync(bytes),
  };
  const usesZstd = (file: InputFile): boolean =>
    readFooter(file).row_groups.some((group) => chunksOfGroup(group).some((chunk) => chunk.codec === "ZSTD"));
  if (paths.some((path) => withFile(path, usesZstd))) {
    const zstd = await loadCodec("zstd");
    compressors.ZSTD = (bytes) => decompressAll(zstd, bytes);
  }

  function* readGroups(file: InputFile, start: number, end: number): Generator<Batch> {
    const footer = readFooter(file);
    const root = parquetSchema(footer);
    const stored = new Map(root.children.map((column) => [column.element.name, column]));
    const implied = partitionColumns(file.path);
    const available = [...new Set([...stored.keys(), ...implied.keys()])];
    const names = spec.columns ?? available;
    const missing = names.find((name) => !available.includes(name));
    if (missing !== undefined) {
      const message = `${file.path} has no column "${missing}". Choose columns among: ${available.join(", ")}.`;
      throw new RddcError("missing-column", message);
    }
    const checksums = checksumsOf(footer);
    for (const [index, group] of footer.row_groups.entries()) {
      if (startOfGroup(group) < start || startOfGroup(group) >= end) continue;
      const cursors = names.map((name) => {
        const column = stored.get(name);
        if (!column) return () => implied.get(name);
        return columnCursor(root, column, readChunks(file, group, column, checksums?.[index]), compressors);
      });
      const nextRow = rowMaker(names, cursors);
      for (let left = Number(group.num_rows); left > 0; left -= BATCH_ROWS) {
        yield { kind: "values", values: Array.from({ length: Math.min(left, BATCH_ROWS) }, nextRow) };
      }
    }
  }
  return (file, start, end) => blamingFile(file.path, readGroups(file, start, end));
}

function readChunks(
  file: InputFile,
  group: FileMetaData["row_groups"][number],
  column: SchemaTree,
  checksums: readonly number[] | undefined,
): ColumnChunk[] {
  const { name, converted_type: type } = column.element;
  const chunks = chunksOfGroup(group).flatMap((metadata, index) => {
    if (metadata.path_in_schema[0] !== name) return [];
    if (/^LZ/.test(metadata.codec)) {
      throw unsupportedFile(file.path, `it is compressed with ${metadata.codec}. Write it with snappy, gzip or zstd`);
    }
    if (type === "INTERVAL" || type === "BSON") {
      throw unsupportedFile(file.path, `"${name}" is of the type ${type}. Leave it out with the columns option`);
    }
    const bytes = readAt(file, startOfChunk(metadata), Number(metadata.total_compressed_size));
    if (checksums && crc32(bytes) !== checksums[index]) throw new Error(`the column ${name} fails its checksum`);
    return { metadata, bytes };
  });
  if (chunks.length === 0) throw new Error(`a row group lacks the column ${name}`);
  return chunks;
}

/** An object literal, and a call site for each column, are several times faster than a loop over names. */
function rowMaker(names: readonly string[], cursors: readonly (() => unknown)[]): () => unknown {
  const fields = names.map((name, index) => `${propertyKey(name)}: cursors[${index}]()`);
  return new Function("cursors", `return () => ({ ${fields.join(", ")} });`)(cursors) as () => unknown;
}

/** Spark and Hive keep the columns that a table is partitioned by in the names of its folders: year=2024/. */
function partitionColumns(path: string): Map<string, string | null> {
  const folders = dirname(path).split(/[\\/]/);
  const named = folders.slice(folders.findLastIndex((folder) => !/^[^=]+=[^=]*$/.test(folder)) + 1);
  return new Map(
    named.map((folder) => {
      const [name, value] = folder.split("=").map((text) => unescape(text));
      return [name, value === "__HIVE_DEFAULT_PARTITION__" ? null : value];
    }),
  );
}
