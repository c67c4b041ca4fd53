// The keys and values of Hadoop's formats, in the tagged form that bridge/Values.java reads and writes.
import { createValueCodec, NO_CLASSES } from "../../codec/value-codec.js";
import { decodeValues, encodeValues } from "../../columns/block.js";
import { ByteBuilder } from "../../io/byte-builder.js";
import { unwritableValue } from "../../io/format.js";
import { DataInput } from "../../io/sequence/data-input.js";

export function blocksOfRecords(records: Buffer): Uint8Array[] {
  const input = new DataInput(records);
  const pairs: unknown[] = [];
  while (!input.isAtEnd) pairs.push([read(input), read(input)]);
  return encodeValues(pairs, createValueCodec(NO_CLASSES), "record");
}

export function recordsOfBlock(block: Uint8Array): Uint8Array {
  const output = new ByteBuilder();
  for (const pair of decodeValues([block], createValueCodec(NO_CLASSES))) {
    if (!Array.isArray(pair) || pair.length !== 2)
      throw unwritableValue(pair, "an OutputFormat takes [key, value] pairs");
    for (const value of pair) write(output, value);
  }
  return output.view();
}

function read(input: DataInput): unknown {
  const tag = String.fromCharCode(input.int8());
  switch (tag) {
    case "0":
      return null;
    case "D":
      return input.buffer.readDoubleBE(input.advance(8));
    case "L":
      return input.buffer.readBigInt64BE(input.advance(8));
    case "S":
      return input.bytes(input.int32()).toString();
    case "B":
      return new Uint8Array(input.bytes(input.int32()));
    case "M":
      return new Map(Array.from({ length: input.int32() }, () => [read(input), read(input)]));
    case "A":
      return Array.from({ length: input.int32() }, () => read(input));
    default:
      return tag === "T";
  }
}

function write(output: ByteBuilder, value: unknown): void {
  const begin = (tag: string, count?: number): void => {
    output.byte(tag.charCodeAt(0));
    if (count !== undefined) output.int32(count);
  };
  if (value === null || value === undefined) begin("0");
  else if (typeof value === "boolean") begin(value ? "T" : "F");
  else if (typeof value === "number") {
    begin("D");
    output.float64(value);
  } else if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) {
    begin("L");
    output.int64(value);
  } else if ((typeof value === "string" && value.isWellFormed()) || value instanceof Uint8Array) {
    const bytes = Buffer.from(value);
    begin(typeof value === "string" ? "S" : "B", bytes.length);
    output.bytes(bytes);
  } else if (value instanceof Map) {
    begin("M", value.size);
    for (const entry of value) for (const item of entry) write(output, item);
  } else if (Array.isArray(value)) {
    begin("A", value.length);
    for (const item of value) write(output, item);
  } else {
    const kinds = "well-formed strings, numbers, 64-bit bigints, booleans, bytes, null, Maps and arrays";
    throw unwritableValue(value, `Hadoop has classes only for ${kinds}. Convert it first`);
  }
}
