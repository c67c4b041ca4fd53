import { keysEqual } from "./equal.js";
import { hashKey } from "./hash.js";

/**
 * A Map that finds its keys by value. Its prototype is Map's and its methods are hidden own properties, so it prints
 * as a Map does and is deeply equal to a Map with the same entries.
 */
export class ValueMap<K, V> extends Map<K, V> {
  /** The object keys, by hash. Map itself already compares primitives by value. */
  readonly #objects = new Map<number, K[]>();

  constructor(entries: Iterable<readonly [K, V]> = []) {
    super();
    Object.setPrototypeOf(this, Map.prototype);
    for (const name of ["get", "has", "set", "delete", "clear"] as const) {
      Object.defineProperty(this, name, { value: ValueMap.prototype[name], writable: true, configurable: true });
    }
    for (const [key, value] of entries) this.set(key, value);
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isObject(value) && #objects in value;
  }

  override get(key: K): V | undefined {
    return super.get(this.#stored(key));
  }

  override has(key: K): boolean {
    return super.has(this.#stored(key));
  }

  override set(key: K, value: V): this {
    if (!isObject(key)) return super.set(key, value);
    const hash = hashKey(key);
    const alike = this.#objects.get(hash);
    const stored = alike?.find((other) => keysEqual(other, key));
    if (stored === undefined) this.#objects.set(hash, alike ? [...alike, key] : [key]);
    return super.set(stored ?? key, value);
  }

  override delete(key: K): boolean {
    const stored = this.#stored(key);
    if (isObject(stored)) {
      const hash = hashKey(stored);
      const rest = this.#objects.get(hash)?.filter((other) => other !== stored);
      if (rest?.length) this.#objects.set(hash, rest);
      else this.#objects.delete(hash);
    }
    return super.delete(stored);
  }

  override clear(): void {
    this.#objects.clear();
    super.clear();
  }

  /** The equal key that the map holds, if there is one. */
  #stored(key: K): K {
    if (!isObject(key)) return key;
    return this.#objects.get(hashKey(key))?.find((other) => keysEqual(other, key)) ?? key;
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
