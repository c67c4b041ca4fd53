// Hadoop's Writables, and the JavaScript values that stand for them.
import { isUtf8 } from "node:buffer";
import type { ByteBuilder } from "../byte-builder.js";
import { unwritableValue } from "../format.js";
import { DataInput, writeCounted } from "./data-input.js";

const PACKAGE = "org.apache.hadoop.io.";
export const NULL_WRITABLE = `${PACKAGE}NullWritable`;

/** The classes that a MapWritable names by a fixed number, from -127 up. It lists any others before its entries. */
const NUMBERED_CLASSES = [
  ...["ArrayWritable", "BooleanWritable", "BytesWritable", "FloatWritable", "IntWritable", "LongWritable"],
  ...["MapWritable", "MD5Hash", "NullWritable", "ObjectWritable", "SortedMapWritable", "Text", "TwoDArrayWritable"],
  ...["VIntWritable", "VLongWritable"],
].map((name) => PACKAGE + name);
const FIRST_NUMBER = -127;

/** Stands for a value whose class, or that of something in it, is not known. */
const UNKNOWN = Symbol("unknown Writable");

/** Decodes all of `bytes`; a class that is not known gives them as they are. */
export function decodeWritable(className: string, bytes: Buffer, onInvalidText: () => void): unknown {
  const input = new DataInput(bytes);
  const value = read(className, input, onInvalidText);
  if (value === UNKNOWN) return new Uint8Array(bytes);
  if (!input.isAtEnd) throw new Error(`a record is longer than its ${className}`);
  return value;
}

function read(className: string, input: DataInput, onInvalidText: () => void): unknown {
  switch (className) {
    case "org.apache.hadoop.io.Text": {
      const bytes = input.counted();
      const text = bytes.toString();
      if (text.includes("\ufffd") && !isUtf8(bytes)) onInvalidText();
      return text;
    }
    case "org.apache.hadoop.io.NullWritable":
      return null;
    case "org.apache.hadoop.io.BooleanWritable":
      return input.int8() !== 0;
    case "org.apache.hadoop.io.ByteWritable":
      return input.int8();
    case "org.apache.hadoop.io.ShortWritable":
      return input.int16();
    case "org.apache.hadoop.io.IntWritable":
      return input.int32();
    case "org.apache.hadoop.io.VIntWritable":
      return input.variableInt();
    case "org.apache.hadoop.io.LongWritable":
      return input.buffer.readBigInt64BE(input.advance(8));
    case "org.apache.hadoop.io.VLongWritable":
      return input.variableLong();
    case "org.apache.hadoop.io.FloatWritable":
      return input.buffer.readFloatBE(input.advance(4));
    case "org.apache.hadoop.io.DoubleWritable":
      return input.buffer.readDoubleBE(input.advance(8));
    case "org.apache.hadoop.io.BytesWritable":
      return new Uint8Array(input.bytes(input.int32()));
    case "org.apache.hadoop.io.MapWritable":
    case "org.apache.hadoop.io.SortedMapWritable":
      return readMap(input, onInvalidText);
    default:
      return UNKNOWN;
  }
}

function readMap(input: DataInput, onInvalidText: () => void): Map<unknown, unknown> | typeof UNKNOWN {
  const listed = new Map<number, string>();
  for (let count = input.int8(); count > 0; count--) listed.set(input.int8(), input.bytes(input.int16()).toString());
  const readTagged = (): unknown => {
    const number = input.int8();
    const className = listed.get(number) ?? NUMBERED_CLASSES[number - FIRST_NUMBER];
    if (className === undefined) throw new Error("a MapWritable has an entry of no class");
    return read(className, input, onInvalidText);
  };
  const map = new Map<unknown, unknown>();
  for (let count = input.int32(); count > 0; count--) {
    const key = readTagged();
    const value = key === UNKNOWN ? UNKNOWN : readTagged();
    if (value === UNKNOWN) return UNKNOWN;
    map.set(key, value);
  }
  return map;
}

export function writableClassOf(value: unknown): string {
  if (typeof value === "string") return "org.apache.hadoop.io.Text";
  if (typeof value === "number") return "org.apache.hadoop.io.DoubleWritable";
  if (typeof value === "boolean") return "org.apache.hadoop.io.BooleanWritable";
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return "org.apache.hadoop.io.LongWritable";
  if (value === null || value === undefined) return NULL_WRITABLE;
  if (value instanceof Uint8Array) return "org.apache.hadoop.io.BytesWritable";
  if (value instanceof Map) return "org.apache.hadoop.io.MapWritable";
  const kinds = "strings, numbers, 64-bit bigints, booleans, bytes, null and Maps of those";
  throw unwritableValue(value, `a SequenceFile holds only ${kinds}. Convert it, or use saveAsObjectFile`);
}

/** Writes a value as the class that `writableClassOf` gave. */
export function encodeWritable(value: unknown, output: ByteBuilder, encodeText: (text: string) => Uint8Array): void {
  if (typeof value === "string") writeCounted(output, encodeText(value));
  else if (typeof value === "number") output.float64(value);
  else if (typeof value === "boolean") output.byte(Number(value));
  else if (typeof value === "bigint") output.int64(value);
  else if (value instanceof Map) writeMap(value, output, encodeText);
  else if (value instanceof Uint8Array) {
    output.int32(value.length);
    output.bytes(value);
  }
}

function writeMap(map: Map<unknown, unknown>, output: ByteBuilder, encodeText: (text: string) => Uint8Array): void {
  const items = [...map].flat();
  const classes = items.map(writableClassOf);
  const listed = [...new Set(classes)].filter((className) => !NUMBERED_CLASSES.includes(className));
  output.byte(listed.length);
  listed.forEach((className, index) =>
    output.bytes(Buffer.from([index + 1, 0, className.length, ...Buffer.from(className)])),
  );
  output.int32(map.size);
  items.forEach((item, index) => {
    output.byte(listed.indexOf(classes[index]) + 1 || NUMBERED_CLASSES.indexOf(classes[index]) + FIRST_NUMBER);
    encodeWritable(item, output, encodeText);
  });
}
