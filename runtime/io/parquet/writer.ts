// A file's schema is fixed before its first row group. Without the schema option, groups wait on disk until every row
// of the partition has had its say; and the driver then has the parts agree (unify.ts).
import { deserialize, serialize } from "node:v8";
import type { SpillFile } from "../../task/types.js";
import { unwritableValue, type RecordWriter, type WriterContext } from "../format.js";
import type { ParquetFormat, SaveSpec } from "../specs.js";
import { warnOfLoneSurrogate } from "../text/writer.js";
import { parquetEncoder, type Encoder, type Group } from "./encoder.js";
import { admit, childOf, kindOf, newType, typeOfSchema } from "./value-type.js";

const GROUP_ROWS = 100_000;
const GROUP_BYTES = 32 * 2 ** 20;

export function parquetWriter(spec: SaveSpec & ParquetFormat, context: WriterContext): RecordWriter {
  const type = spec.schema ? typeOfSchema(spec.schema) : newType("struct");
  const declared = spec.schema && Object.keys(spec.schema);
  const startFile = (): Encoder => parquetEncoder(type, context.sink, spec.compression, context.compression);
  const encoder = declared && startFile();
  let spill: SpillFile | undefined;
  const spilled: number[] = [];
  let group: Group = { length: 0, columns: new Map() };
  let groupBytes = 0;

  function weigh(value: unknown): number {
    if (typeof value === "string") warnOfLoneSurrogate(value, context);
    if (typeof value === "string" || value instanceof Uint8Array) return 16 + value.length;
    if (typeof value !== "object" || value === null) return 8;
    return (value instanceof Map ? [...value] : Object.values(value)).reduce(
      (sum: number, item) => sum + weigh(item),
      32,
    );
  }

  return {
    write(row) {
      if (kindOf(row) !== "struct") throw unwritableValue(row, "a Parquet row is an object. Map each element to one");
      for (const name of declared ?? Object.keys(row as object)) {
        const value = admit((row as Record<string, unknown>)[name], childOf(type, name), name);
        (group.columns.get(name) ?? group.columns.set(name, []).get(name)!)[group.length] = value;
        groupBytes += weigh(value);
      }
      if (++group.length < GROUP_ROWS && groupBytes < GROUP_BYTES) return;
      if (encoder) encoder.write(group);
      else spilled.push((spill ??= context.resources.createSpillFile()).append(serialize(group)));
      group = { length: 0, columns: new Map() };
      groupBytes = 0;
    },
    finish() {
      if (!encoder && !spill && group.length === 0) return { inferredType: newType() };
      const file = encoder ?? startFile();
      for (const block of spilled) file.write(deserialize(spill!.read(block)) as Group);
      spill?.delete();
      if (group.length > 0) file.write(group);
      file.finish();
      return encoder ? undefined : { inferredType: type };
    },
  };
}
