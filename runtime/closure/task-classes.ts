// Classes on a worker. One class may be restored more than once there: for a broadcast and for a task, or from two
// snapshots between which the driver changed it. All its copies go by one name, and count as one to `instanceof`.
import type { ClassTable, TravellingClass } from "../codec/types.js";
import { describeKeyClass } from "../keys/content.js";

interface Naming {
  readonly name: string;
  readonly hasPrivate: boolean;
}

const namings = new WeakMap<object, Naming>();
/** Stand-ins for classes that a task has not been told of, so that it can pass their instances on. */
const strangers = new Map<string, TravellingClass>();

export function nameClass(type: { prototype: object }, name: string, hasPrivate: boolean): void {
  namings.set(type.prototype, { name, hasPrivate });
  describeKeyClass({ name, prototype: type.prototype });
  if (Reflect.get(type, Symbol.hasInstance) !== Function.prototype[Symbol.hasInstance]) return;
  Object.defineProperty(type, Symbol.hasInstance, { value: isInstance, writable: true, configurable: true });
}

function isInstance(this: { prototype: object }, value: unknown): boolean {
  if (Object.prototype.isPrototypeOf.call(this.prototype, value as object)) return true;
  if (typeof value !== "object" || value === null) return false;
  const name = namings.get(this.prototype)?.name;
  if (name === undefined) return false;
  for (
    let each = Object.getPrototypeOf(value) as object | null;
    each;
    each = Object.getPrototypeOf(each) as object | null
  ) {
    if (namings.get(each)?.name === name) return true;
  }
  return false;
}

/** `declared` restores each class that the task's snapshots hold, when it is first asked for. */
export function taskClasses(
  declared: ReadonlyMap<string, () => TravellingClass>,
  registered: readonly TravellingClass[],
): ClassTable {
  registered.forEach(describeKeyClass);
  const resolved = new Map(registered.map((type) => [type.name, type]));
  const byName = (name: string): TravellingClass => {
    let type = resolved.get(name);
    if (!type) resolved.set(name, (type = declared.get(name)?.() ?? moved(name) ?? stranger(name)));
    return type;
  };
  /** A file written by an earlier build may name a class that has since gone to another module. */
  const moved = (name: string): TravellingClass | undefined => {
    const namesakes = [...declared.keys()].filter((other) => ownName(other) === ownName(name));
    return namesakes.length === 1 ? byName(namesakes[0]) : undefined;
  };
  return {
    byName,
    byPrototype(prototype) {
      const naming = namings.get(prototype);
      const withCodec =
        registered.find((type) => type.prototype === prototype) ?? registered.find(({ name }) => name === naming?.name);
      return withCodec ?? (naming && !naming.hasPrivate ? { name: naming.name, prototype } : undefined);
    },
  };
}

function ownName(name: string): string {
  return name.slice(name.lastIndexOf("#"));
}

function stranger(name: string): TravellingClass {
  if (!strangers.has(name)) {
    const prototype = {};
    namings.set(prototype, { name, hasPrivate: false });
    describeKeyClass({ name, prototype });
    strangers.set(name, { name, prototype });
  }
  return strangers.get(name)!;
}
