// The driver's names for the classes whose instances can travel.
import type { ClassTable, TravellingClass } from "../codec/types.js";
import { describeKeyClass } from "../keys/content.js";
import { descriptionOf } from "./lift.js";

export interface NamedClass extends TravellingClass {
  readonly type: object;
}

const byName = new Map<string, NamedClass>();
const byPrototype = new WeakMap<object, NamedClass>();
const timesNamed = new Map<string, number>();

export const DRIVER_CLASSES: ClassTable = {
  byPrototype(prototype) {
    const named = classOf(prototype);
    return named && (named.codec || !hasPrivateState(named.type)) ? named : undefined;
  },
  byName: (name) => byName.get(name),
};

/** A capture is decoded only on workers, where a class without #private fields has its #private methods as plain ones. */
export const CAPTURED_CLASSES: ClassTable = {
  ...DRIVER_CLASSES,
  byPrototype(prototype) {
    const named = classOf(prototype);
    return named && (named.codec || !declares(named.type, "hasPrivateFields")) ? named : undefined;
  },
};

/** The project's class, or the registered one, whose instances have this prototype. */
export function classOf(prototype: object): NamedClass | undefined {
  const known = byPrototype.get(prototype);
  if (known) return known;
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const declared = descriptionOf(type)?.className;
  if (declared === undefined || (type as { prototype: unknown }).prototype !== prototype) return undefined;
  return remember({ name: uniqueName(declared), prototype, type: type as object });
}

/** `name` is one that a snapshot holds. */
export function driverClassNamed(name: string): NamedClass {
  return byName.get(name)!;
}

export function addCodec(type: { name: string; prototype: object }, codec: TravellingClass["codec"]): NamedClass {
  const { prototype } = type;
  return remember({ name: classOf(prototype)?.name ?? uniqueName(`#${type.name}`), prototype, type, codec });
}

export function hasPrivateState(type: object): boolean {
  return declares(type, "hasPrivate");
}

/** Whether the class or one of its ancestors does. */
function declares(type: object, what: "hasPrivate" | "hasPrivateFields"): boolean {
  for (let each: unknown = type; typeof each === "function"; each = Object.getPrototypeOf(each)) {
    if (descriptionOf(each)?.[what]) return true;
  }
  return false;
}

/** A declaration in a function makes a new class on each call. */
function uniqueName(declared: string): string {
  const count = (timesNamed.get(declared) ?? 0) + 1;
  timesNamed.set(declared, count);
  return count === 1 ? declared : `${declared}@${count}`;
}

function remember(named: NamedClass): NamedClass {
  describeKeyClass(named);
  byName.set(named.name, named);
  byPrototype.set(named.prototype, named);
  return named;
}
