// This entry is pure JavaScript: msgpackr's main one loads a native addon, which a bundle could not carry.
import { Packr } from "msgpackr/pack";
import { flatten } from "./flatten.js";
import { rebuild } from "./rebuild.js";
import { corruptValue } from "./tokens.js";
import type { ClassTable, CodecExtension, ValueCodec } from "./types.js";

export type { CodecExtension };

export const NO_CLASSES: ClassTable = { byPrototype: () => undefined, byName: () => undefined };

const packr = new Packr({ useRecords: false });

export function createValueCodec(classes: ClassTable, extension?: CodecExtension): ValueCodec {
  return {
    classes,
    pack: (value, label) => packr.pack(flatten(value, label, classes, extension)),
    unpack: (bytes, start = 0, end = bytes.length) => rebuild(readTokens(bytes, start, end), classes, extension),
  };
}

function readTokens(bytes: Uint8Array, start: number, end: number): unknown[] {
  let tokens: unknown;
  try {
    if (start < end) tokens = packr.unpack(bytes, { start, end });
  } catch (cause) {
    throw corruptValue(cause);
  }
  if (!Array.isArray(tokens)) throw corruptValue();
  return tokens;
}
