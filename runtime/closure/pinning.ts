// Code that runs again on a worker is to see each variable and operand as it did on the driver.
import type { Capture, Description } from "./compiled.js";
import { remember } from "./containers.js";
import { RddcError } from "../errors.js";

/** What an initialiser is given in place of data that the driver has changed since. */
export type ChangedData = "as it was" | "as it is" | "unknown";

export interface Pinning {
  /** Whether an operand's value can be sent, so that the worker need not evaluate it. */
  canSend(operand: unknown): boolean;
  changed(data: object): ChangedData;
}

/** The captures are all needed before the code starts. */
export function pinned(description: Description, pinning?: Pinning): Description {
  const { captures } = description;
  const isSent = captures.map(({ isOperand, get }) => isOperand && get!() !== undefined && pinning?.canSend(get!()));
  return {
    ...description,
    captures: captures.map((capture, index): Capture => {
      const isNeeded = (!capture.isOperand || isSent[index]) && !capture.operands?.every((each) => isSent[each]);
      return isNeeded ? pin(capture, pinning) : { name: capture.name, get: nothing, early: true };
    }),
  };
}

function nothing(): undefined {
  return undefined;
}

function pin(capture: Capture, pinning: Pinning | undefined): Capture {
  const value = capture.set || capture.deferred ? undefined : peek(capture);
  if (value === undefined) return { ...capture, early: true };
  const earlier = pinning && remember(value);
  const get = (): unknown => {
    const choice = earlier?.hasChanged() ? pinning!.changed(value as object) : "as it is";
    if (choice !== "unknown") return choice === "as it is" ? value : earlier!.copy();
    throw new RddcError(
      "unserializable-capture",
      `${capture.name} has changed since a library made a function from it, and a worker cannot tell whether the ` +
        "function sees that change. Give the library a copy, or make the function after the change.",
    );
  };
  return { ...capture, get, early: true };
}

export function peek(capture: Capture): unknown {
  try {
    return capture.get?.();
  } catch {
    // Only a callback within the initialiser uses it, as a recursive schema uses itself.
    return undefined;
  }
}
