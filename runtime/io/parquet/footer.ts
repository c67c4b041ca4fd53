import type { ColumnMetaData, FileMetaData, RowGroup } from "hyparquet";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { readAt, withFile, type InputFile } from "../file-system.js";
import { blameFile, damagedFile, unsupportedFile } from "../format.js";

const SIGNATURE = "PAR1";
/** The footer's length and the signature. */
const TAIL_BYTES = 8;

export const CREATED_BY = "rddc";
/** The writer's library leaves out page checksums, so this key holds the CRC-32 of each group's column chunks. */
export const CHECKSUMS_KEY = "rddc.checksums.v1";

export function readFooter(file: InputFile): FileMetaData {
  if (!SIGNATURE.startsWith(readAt(file, 0, SIGNATURE.length).toString("latin1"))) {
    throw unsupportedFile(file.path, "it is not a Parquet file, or it is an encrypted one");
  }
  const tail = readAt(file, Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  const length = tail.toString("latin1", 4) === SIGNATURE ? tail.readUInt32LE() + TAIL_BYTES : Infinity;
  if (length > file.size) throw damagedFile(file.path, "it has no Parquet footer");
  try {
    const footer = parquetMetadata(readAt(file, file.size - length, length).buffer as ArrayBuffer);
    const rows = footer.row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
    if (rows !== footer.num_rows) throw new Error("its footer gives two counts of rows");
    // A table with no columns still has a row group.
    if (rows === 0n) return { ...footer, row_groups: [] };
    if (!footer.row_groups.every((group) => startOfGroup(group) >= 0 && startOfGroup(group) < file.size)) {
      throw new Error("a row group lies outside it");
    }
    return footer;
  } catch (error) {
    throw blameFile(file.path, error);
  }
}

/** Some writers give 0 for a dictionary that is absent. */
export function startOfChunk(chunk: ColumnMetaData): number {
  return Number(chunk.dictionary_page_offset || chunk.data_page_offset);
}

export function chunksOfGroup(group: RowGroup): ColumnMetaData[] {
  return group.columns.map((column) => {
    if (!column.meta_data || column.file_path) throw new Error("a column's data is not in it");
    return column.meta_data;
  });
}

export function startOfGroup(group: RowGroup): number {
  return startOfChunk(chunksOfGroup(group)[0]);
}

export function rowGroupStarts(path: string): number[] {
  const starts = withFile(path, readFooter).row_groups.map(startOfGroup);
  return [...new Set(starts)].sort((a, b) => a - b);
}

export function checksumsOf(footer: FileMetaData): number[][] | undefined {
  // Other tools carry keys over to the files that they write.
  const entry = footer.created_by === CREATED_BY && footer.key_value_metadata?.find(({ key }) => key === CHECKSUMS_KEY);
  return entry ? (JSON.parse(entry.value ?? "") as number[][]) : undefined;
}
