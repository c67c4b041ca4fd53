import { show } from "../../arguments.js";
import { RddcError } from "../../errors.js";
import type { Origin } from "../../plan/stage.js";

export function checkPair(element: unknown, origin: Origin): void {
  if (!Array.isArray(element) || element.length !== 2) throw notAPair(element, origin);
}

export function checkIterable(results: unknown, origin: Origin): Iterable<unknown> {
  if (typeof (results as Partial<Iterable<unknown>> | undefined)?.[Symbol.iterator] !== "function") {
    throw notIterable(results, origin);
  }
  return results as Iterable<unknown>;
}

function notAPair(element: unknown, { method, site }: Origin): RddcError {
  return new RddcError(
    "not-a-pair",
    `${method} at ${site} needs [key, value] pairs, but got ${show(element)}. Make pairs first, with map or keyBy.`,
  );
}

export function notIterable(results: unknown, { method, site }: Origin): RddcError {
  return new RddcError(
    "not-iterable",
    `The function given to ${method} at ${site} returned ${show(results)}. It must return an array or another iterable.`,
  );
}
