import fc from "fast-check";
import type { TravellingClass } from "../../runtime/codec/types.js";
import { createValueCodec } from "../../runtime/codec/value-codec.js";
import { anyValue } from "../support/values.js";

export class Point {
  constructor(
    public x: unknown,
    public y: unknown,
  ) {}
}
export class Place extends Point {}
export class Overdrawn extends RangeError {
  balance = -1;
}
export class Counter extends Map<string, number> {
  total = 0;
  override set(key: string, value: number) {
    this.total += value;
    return super.set(key, value);
  }
}
export class Tags extends Set<string> {}
export class Stack extends Array<number> {}
export class Deferred extends Promise<void> {}
export class Secret {
  #content: unknown;
  constructor(content: unknown) {
    this.#content = content;
  }
  reveal() {
    return this.#content;
  }
}

export const SECRET: TravellingClass = {
  name: "Secret",
  prototype: Secret.prototype,
  codec: { encode: (secret: Secret) => secret.reveal(), decode: (content) => new Secret(content) },
};

const plain = [Point, Place, Overdrawn, Counter, Tags, Stack, Deferred];
const classes = [SECRET, ...plain.map(({ name, prototype }) => ({ name, prototype }))];

export const codec = createValueCodec({
  byName: (name) => classes.find((type) => type.name === name),
  byPrototype: (prototype) => classes.find((type) => type.prototype === prototype),
});

export const value = anyValue((field) =>
  fc.tuple(fc.constantFrom(Point, Place), field, field).map(([type, x, y]) => new type(x, y)),
);
