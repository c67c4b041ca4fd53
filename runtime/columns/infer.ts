// Finds the narrowest shape from which a value comes back exactly.
import { types } from "node:util";
import { builtInOf, PLAIN_OBJECT } from "../codec/built-ins.js";
import { isDenseArray } from "../codec/flatten.js";
import { ObjectIds } from "../codec/object-ids.js";
import type { ClassTable } from "../codec/types.js";
import {
  BOOLEAN,
  childShapes,
  listOf,
  listShape,
  NUMBER,
  optionalShape,
  PACKED,
  recordShape,
  STRING,
  tupleShape,
  VACANT,
  widen,
  wrappedShape,
} from "./shape.js";
import type { Shape } from "./types.js";

const MAX_DEPTH = 8;
/** Code is generated for each column of a shape, so there must not be too many. */
const MAX_COLUMNS = 512;
const MAX_TUPLE_LENGTH = 32;
/** An array of more objects than this, all alike, is taken for a list at first sight. */
const MAX_ALIKE_OBJECTS = 3;

interface Inference {
  readonly classes: ClassTable | undefined;
  readonly maxItems: number;
}

/**
 * Without `classes`, instances are packed. With `maxItems`, a list is judged by its first items alone, so the value
 * may turn out not to fit.
 */
export function shapeOf(value: unknown, classes?: ClassTable, maxItems: number = Infinity): Shape {
  if (repeatsAnObject(value)) return PACKED;
  const shape = infer(value, { classes, maxItems }, 0);
  return countColumns(shape) > MAX_COLUMNS ? PACKED : shape;
}

/** Whether columns cannot hold some part of the value, as they cannot an array with named properties. */
export function hasPackedPart(value: unknown): boolean {
  const isPartlyPacked = (shape: Shape): boolean => shape === PACKED || childShapes(shape).some(isPartlyPacked);
  return isPartlyPacked(shapeOf(value));
}

export function countColumns(shape: Shape): number {
  return childShapes(shape).reduce((count, child) => count + countColumns(child), 1);
}

/** Columns would turn two references to one object into two objects. */
export function repeatsAnObject(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const seen = new ObjectIds();
  const pending: object[] = [];
  const isRepeat = (part: unknown): boolean => {
    if (typeof part !== "object" || part === null) return false;
    if (seen.get(part) !== undefined) return true;
    seen.add(part);
    pending.push(part);
    return false;
  };
  isRepeat(value);
  for (let object = pending.pop(); object; object = pending.pop()) {
    if (ArrayBuffer.isView(object)) {
      if (isRepeat(object.buffer)) return true;
      continue;
    }
    if (Object.values(object).some(isRepeat)) return true;
    if (object instanceof Map && [...object.keys()].some(isRepeat)) return true;
    if ((object instanceof Map || object instanceof Set) && [...object.values()].some(isRepeat)) return true;
  }
  return false;
}

export function isBareView(view: Float64Array): boolean {
  return builtInOf(view)!.keys!(view).length === 0;
}

function infer(value: unknown, inference: Inference, depth: number): Shape {
  if (value === undefined || value === null) return optionalShape(VACANT);
  switch (typeof value) {
    case "number":
      return NUMBER;
    case "boolean":
      return BOOLEAN;
    case "string":
      return value.isWellFormed() ? STRING : PACKED;
    case "bigint":
      return Number.isSafeInteger(Number(value)) ? wrappedShape("BigInt", NUMBER) : PACKED;
    case "object":
      return depth < MAX_DEPTH ? inferObject(value, inference, depth + 1) : PACKED;
    default:
      return PACKED;
  }
}

function inferObject(value: object, inference: Inference, depth: number): Shape {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || types.isProxy(value)) return PACKED;
  if (prototype === Float64Array.prototype) {
    return isBareView(value as Float64Array) ? wrappedShape("Float64Array", listShape(NUMBER)) : PACKED;
  }
  if (prototype === Date.prototype) return Reflect.ownKeys(value).length === 0 ? wrappedShape("Date", NUMBER) : PACKED;
  if (Array.isArray(value)) return prototype === Array.prototype ? inferArray(value, inference, depth) : PACKED;
  // Maps, errors, promises and the like have state that is not in their properties.
  if (builtInOf(value) !== PLAIN_OBJECT) return PACKED;
  if (prototype === Object.prototype) return inferRecord(value, inference, depth);

  const type = inference.classes?.byPrototype(prototype);
  if (!type || type.codec) return PACKED;
  const fields = inferRecord(value, inference, depth);
  return fields === PACKED ? PACKED : wrappedShape(`class ${type.name}`, fields);
}

function inferRecord(value: object, inference: Inference, depth: number): Shape {
  const names = Object.keys(value);
  if (names.length > MAX_COLUMNS || names.length !== Reflect.ownKeys(value).length) return PACKED;
  return recordShape(
    names,
    Object.values(value).map((field) => infer(field, inference, depth)),
  );
}

function inferArray(array: readonly unknown[], inference: Inference, depth: number): Shape {
  if (!isDenseArray(array)) return PACKED;
  if (array.length > MAX_TUPLE_LENGTH) {
    let item = VACANT;
    const length = Math.min(array.length, inference.maxItems);
    for (let i = 0; i < length && item !== PACKED; i++) item = widen(item, infer(array[i], inference, depth));
    return listOf([item]);
  }
  const items = array.map((item) => infer(item, inference, depth));
  if (items.length > MAX_ALIKE_OBJECTS && typeof array[0] === "object") {
    const list = listOf(items);
    if (list !== PACKED) return list;
  }
  return tupleShape(items);
}
