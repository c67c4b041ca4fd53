// Finds which captures are the same variable. Two calls of one factory make two variables of the same name and place,
// so the only sure test is to write through one capture and read through the other.
import type { Capture } from "./compiled.js";

/** One variable, for as long as a function that assigns it is alive. */
export class Variable {
  constructor(readonly capture: Capture) {}
}

export interface CaptureUse {
  readonly owner: object;
  readonly index: number;
  readonly capture: Capture;
}

const REMEMBERED_VARIABLES = 64;

const variablesByWriter = new WeakMap<object, Map<number, Variable>>();
/** Lets a closure that only reads a variable find it, when an earlier transformation's closure assigns it. */
const recent: WeakRef<Variable>[] = [];

/** For each use, the variable that it names, if some function may assign that in a task. No user code runs meanwhile. */
export function findVariables(uses: readonly CaptureUse[]): (Variable | undefined)[] {
  const writers = uses.filter(({ capture }) => capture.set);
  if (writers.length === 0 && recent.length === 0) return [];

  const saved = new Map<Variable, unknown>();
  const mark = (variable: Variable | undefined): void => {
    if (!variable) return;
    const value = variable.capture.get!();
    if (value instanceof Variable) return;
    variable.capture.set!(variable);
    saved.set(variable, value);
  };
  try {
    for (const reference of recent) mark(reference.deref());
    for (const { owner, index } of writers) mark(variablesByWriter.get(owner)?.get(index));
    for (const { owner, index, capture } of writers) {
      if (!(capture.get!() instanceof Variable)) mark(remember(new Variable(capture)));
      const known = variablesByWriter.get(owner) ?? new Map<number, Variable>();
      variablesByWriter.set(owner, known.set(index, capture.get!() as Variable));
    }
    return uses.map(({ capture }) => {
      const value = capture.get!();
      return value instanceof Variable ? value : undefined;
    });
  } finally {
    for (const [variable, value] of saved) variable.capture.set!(value);
  }
}

function remember(variable: Variable): Variable {
  if (recent.push(new WeakRef(variable)) > REMEMBERED_VARIABLES) recent.shift();
  return variable;
}
