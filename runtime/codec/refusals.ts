// What the user is told when a value cannot travel.
import { types } from "node:util";
import { RddcError } from "../errors.js";

const MAX_STEPS = 24;

export function propertyStep(key: string | symbol): string {
  if (typeof key === "symbol" || /^(0|[1-9]\d*)$/.test(key)) return `[${String(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

export function joinPath(label: string, steps: readonly string[]): string {
  if (steps.length <= MAX_STEPS) return label + steps.join("");
  const [head, tail] = [steps.slice(0, MAX_STEPS / 2), steps.slice(-MAX_STEPS / 2)];
  return `${label}${head.join("")}…(${steps.length - MAX_STEPS} more)…${tail.join("")}`;
}

export function refuse(path: string, reason: string): RddcError {
  return new RddcError("unserializable-value", `${path} cannot be sent or stored: ${reason}`);
}

export function whyNot(value: unknown): string {
  if (typeof value === "function") return "it is a function. Keep data in the value, and functions in the code.";
  if (typeof value === "symbol") return `${String(value)} exists only in this thread. Use a string, or Symbol.for().`;
  if (types.isProxy(value)) return "it is a Proxy. Use a plain copy of its data.";
  if (value instanceof Promise) return "it is a promise. Await it first; in a task, use mapAsync.";
  if (value instanceof WeakMap || value instanceof WeakSet || value instanceof WeakRef) {
    return `it is a ${value.constructor.name}, whose content cannot be read. Use a Map, a Set or the object itself.`;
  }
  const object = value as Partial<Iterator<unknown>>;
  if (typeof object.next === "function" && (Symbol.iterator in object || Symbol.asyncIterator in object)) {
    return "it is an iterator. Collect its items in an array.";
  }
  const prototype = Object.getPrototypeOf(object) as object;
  if (!Object.hasOwn(prototype, "constructor")) {
    return "it inherits from an object that is not a class's prototype. Use a class, or a plain copy.";
  }
  return (
    `it is an instance of ${prototype.constructor.name || "an anonymous class"}, which cannot travel as its fields. ` +
    "Give the class a codec with registerClass, or make the object on each worker with perExecutor."
  );
}
