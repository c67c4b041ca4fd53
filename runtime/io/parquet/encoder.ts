import { crc32 } from "node:zlib";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { ParquetWriter } from "hyparquet-writer/src/parquet-writer.js";
import { compressAll, type Codec } from "../compression/index.js";
import type { ByteSink } from "../format.js";
import type { Compression } from "../specs.js";
import { CHECKSUMS_KEY, chunksOfGroup, CREATED_BY, startOfChunk } from "./footer.js";
import { kindOf, schemaOf, type ValueType } from "./value-type.js";

/** A row group by columns. A column may be short, or absent: the rest of it is null. */
export interface Group {
  length: number;
  readonly columns: Map<string, unknown[]>;
}

export interface Encoder {
  write(group: Group): void;
  finish(): void;
}

/** `codec` is that of `compression`. Snappy is the default, as in Spark, and here has no framing. */
export function parquetEncoder(
  type: ValueType,
  sink: ByteSink,
  compression: Compression | undefined,
  codec: Codec | undefined,
): Encoder {
  const output = new ByteWriter();
  const compress = codec && ((bytes: Uint8Array): Uint8Array => compressAll(codec, bytes));
  const writer = new ParquetWriter({
    writer: output,
    schema: schemaOf(type),
    codec: compression === "gzip" ? "GZIP" : compression === "zstd" ? "ZSTD" : "SNAPPY",
    compressors: { GZIP: compress, ZSTD: compress },
    createdBy: CREATED_BY,
  });
  const checksums: number[][] = [];
  const flush = (): void => {
    sink(output.getBytes());
    output.index = 0;
  };
  return {
    write({ length, columns }) {
      const columnData = [...type.children].map(([name, columnType]) => {
        const given = columns.get(name) ?? [];
        const column = hasInheritedName(columnType) ? given.map(withoutPrototypes) : given;
        // The library's dictionaries take -0 and 0 for one value.
        const encoding = holdsNegativeZero(column) ? ("PLAIN" as const) : undefined;
        return { name, encoding, data: Array.from({ length }, (_, row) => column[row] ?? null) };
      });
      void writer.write({ columnData, rowGroupSize: length });
      const flushed = output.offset - output.index;
      const chunks = chunksOfGroup(writer.row_groups[checksums.length]).map((chunk) => {
        const start = startOfChunk(chunk) - flushed;
        return output.getBytes().subarray(start, start + Number(chunk.total_compressed_size));
      });
      checksums.push(chunks.map((bytes) => crc32(bytes)));
      flush();
    },
    finish() {
      writer.kvMetadata = [{ key: CHECKSUMS_KEY, value: JSON.stringify(checksums) }];
      void writer.finish();
      flush();
    },
  };
}

/** The library would take an absent field named "constructor" or "valueOf" from the struct's prototype. */
function hasInheritedName({ children }: ValueType): boolean {
  return [...children].some(([name, child]) => name in Object.prototype || hasInheritedName(child));
}

function withoutPrototypes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutPrototypes);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, withoutPrototypes(item)]));
  if (kindOf(value) !== "struct") return value;
  const fields = Object.entries(value as object).map(([name, field]) => [name, withoutPrototypes(field)]);
  return Object.setPrototypeOf(Object.fromEntries(fields), null);
}

function holdsNegativeZero(value: unknown): boolean {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return Object.is(value, -0);
  return (value instanceof Map ? [...value.values()] : Object.values(value)).some(holdsNegativeZero);
}
