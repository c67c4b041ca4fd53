// Other readers take one part's schema for the whole folder, but a task can infer only that of its own rows.
import { isDeepStrictEqual } from "node:util";
import type { ValueBatch } from "../../task/types.js";
import { loadCodec } from "../compression/index.js";
import { fileSystemOf, joinPath, withFile } from "../file-system.js";
import type { WriterSpec, WrittenPart } from "../specs.js";
import { parquetEncoder, type Encoder } from "./encoder.js";
import { readFooter, startOfGroup } from "./footer.js";
import { parquetReader } from "./reader.js";
import { newType, schemaOf, widen, type ValueType } from "./value-type.js";

/** Writes again each part whose schema is narrower than the whole's: one that is empty, or has only nulls in a column. */
export async function unifyParts(spec: WriterSpec, parts: readonly WrittenPart[]): Promise<WrittenPart[]> {
  const type = newType();
  for (const part of parts) widen(type, part.inferredType as ValueType);
  // With no rows there are no columns, and a Parquet file must have some.
  if (type.kind === "null") return [];
  const codec = spec.compression && (await loadCodec(spec.compression));
  const unified: WrittenPart[] = [];
  for (const part of parts) {
    if (part.rows > 0 && isDeepStrictEqual(schemaOf(part.inferredType as ValueType), schemaOf(type))) {
      unified.push(part);
      continue;
    }
    const file = `${part.file}-unified`;
    const output = fileSystemOf(spec.staging).create(joinPath(spec.staging, file), spec.target);
    try {
      const encoder = parquetEncoder(type, output.write, spec.compression, codec);
      if (part.rows > 0) await copyGroups(joinPath(spec.staging, part.file), encoder);
      encoder.finish();
      if (spec.overwrite) output.sync();
      output.close();
    } catch (error) {
      output.discard();
      throw error;
    }
    unified.push({ ...part, file });
  }
  return unified;
}

async function copyGroups(path: string, encoder: Encoder): Promise<void> {
  const read = await parquetReader({ format: "parquet" }, [path]);
  withFile(path, (file) => {
    for (const start of readFooter(file).row_groups.map(startOfGroup)) {
      const batches = [...read(file, start, start + 1)] as ValueBatch[];
      const rows = batches.flatMap((batch) => [...batch.values]) as Record<string, unknown>[];
      const columns = new Map(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
      encoder.write({ length: rows.length, columns });
    }
  });
}
