// A library's date or decimal stands for a primitive, and is little more than its fields. So one of a class is built
// again, and the others borrow its prototype.
import { types } from "node:util";
import { ownProperties, primitiveOf, type OwnProperty } from "./properties.js";

export interface Likeness {
  readonly model: object;
  /** The fields that hold the library's own objects, which are the model's too. */
  readonly sharedKeys: readonly string[];
}

const modelsByPrototype = new WeakMap<object, object>();

export function isScalar(value: object): boolean {
  return typeof value === "object" && !types.isBoxedPrimitive(value) && primitiveOf(value) !== undefined;
}

/** Called with each object that can be built again. */
export function offerModel(value: object): void {
  if (typeof value === "function" || types.isProxy(value)) return;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype && !modelsByPrototype.has(prototype) && isScalar(value)) modelsByPrototype.set(prototype, value);
}

/** How to make `value` from a model and from `fields`, if that gives the same. */
export function likenessOf(value: object, fields: readonly OwnProperty[]): Likeness | undefined {
  const model = fields.length > 0 && modelsByPrototype.get(Object.getPrototypeOf(value) as object);
  if (!model || model === value) return undefined;
  const others = ownProperties(value).filter(({ key }) => !fields.some((field) => field.key === key));
  const isShared = ({ key, part, value: member }: OwnProperty): boolean =>
    typeof key === "string" && part === "value" && Object.getOwnPropertyDescriptor(model, key)?.value === member;
  if (!others.every(isShared)) return undefined;
  // State in #private fields or in a WeakMap does not come along.
  const trial: unknown = Object.create(Object.getPrototypeOf(value) as object, Object.getOwnPropertyDescriptors(value));
  if (!Object.is(primitiveOf(trial), primitiveOf(value))) return undefined;
  return { model, sharedKeys: others.map(({ key }) => key as string) };
}

export function makeLike({ model, sharedKeys }: Likeness): object {
  const made = Object.create(Object.getPrototypeOf(model) as object) as object;
  for (const key of sharedKeys) Object.defineProperty(made, key, Object.getOwnPropertyDescriptor(model, key)!);
  return made;
}
