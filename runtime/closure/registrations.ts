// The classes that the program has given to `registerClass`.
import type { NamedClass } from "./classes.js";
import type { Snapshot } from "./types.js";

export class Registration {
  snapshot: Snapshot | undefined;

  constructor(readonly named: NamedClass) {}
}

const byPrototype = new Map<object, Registration>();

export function addRegistration(named: NamedClass): Registration {
  const registration = new Registration(named);
  byPrototype.set(named.prototype, registration);
  return registration;
}

export function registrationOf(prototype: object): Registration | undefined {
  return byPrototype.get(prototype);
}

/** Every stage is told of all of them, since a task may make an instance of a package's class by itself. */
export function registeredSnapshots(): Snapshot[] {
  return [...byPrototype.values()].flatMap(({ snapshot }) => snapshot ?? []);
}
