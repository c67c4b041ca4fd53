// Reflection that both sides use.
import { types } from "node:util";

/** A function's own properties, or those of its instances' prototype. */
export type Side = "self" | "prototype";
export type PropertyPart = "value" | "get" | "set";

export interface OwnProperty {
  readonly side: Side;
  readonly key: PropertyKey;
  readonly part: PropertyPart;
  readonly value: unknown;
  readonly enumerable: boolean;
}

const BUILT_IN_KEYS: Readonly<Record<Side, ReadonlySet<PropertyKey>>> = {
  self: new Set(["prototype", "arguments", "caller"]),
  prototype: new Set(["constructor"]),
};

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** What a date or a decimal of a library stands for. Undefined for other objects. */
export function primitiveOf(value: unknown): unknown {
  try {
    const primitive: unknown = types.isProxy(value) ? undefined : (value as object).valueOf();
    return isObject(primitive) ? undefined : primitive;
  } catch {
    return undefined;
  }
}

export function sideOf(owner: object, side: Side): object {
  return side === "self" ? owner : (owner as { prototype: object }).prototype;
}

/** Each own property without running a getter; for a function, its prototype's too, but not those that it is born with. */
export function ownProperties(owner: object): OwnProperty[] {
  const isFunction = typeof owner === "function";
  const sides: Side[] = isFunction && Object.hasOwn(owner, "prototype") ? ["self", "prototype"] : ["self"];
  const properties: OwnProperty[] = [];
  for (const side of sides) {
    const holder = sideOf(owner, side);
    if (!isObject(holder)) continue;
    for (const key of Reflect.ownKeys(holder)) {
      if (isFunction && BUILT_IN_KEYS[side].has(key)) continue;
      const { value, get, set, enumerable = false, writable } = Object.getOwnPropertyDescriptor(holder, key)!;
      if (isFunction && writable === false && (key === "name" || key === "length")) continue;
      if (get) properties.push({ side, key, part: "get", value: get, enumerable });
      if (set) properties.push({ side, key, part: "set", value: set, enumerable });
      if (writable !== undefined) properties.push({ side, key, part: "value", value, enumerable });
    }
  }
  return properties;
}

export function ownFunctions(owner: object): { side: Side; key: PropertyKey; part: PropertyPart; fn: object }[] {
  return ownProperties(owner).flatMap(({ side, key, part, value }) =>
    typeof value === "function" ? [{ side, key, part, fn: value }] : [],
  );
}

export function defineValue(holder: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
}

export function propertyPath(base: string, key: PropertyKey): string {
  if (typeof key !== "string" || /^\d+$/.test(key)) return `${base}[${String(key)}]`;
  return /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key) ? `${base}.${key}` : `${base}[${JSON.stringify(key)}]`;
}

export function isModuleNamespace(value: object): boolean {
  return Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === "Module";
}
