import { ts } from "ts-morph";
import type { Shipment } from "../../find/shipments.js";
import { Recursion, remember } from "../memo.js";
import type { Names } from "../names.js";
import { parametersOf, scopeOf, type Scope } from "../syntax.js";
import { InertParameters } from "./inert.js";
import { NOTHING, type ClassSite, type FunctionSite, type Ref, type Value } from "./values.js";

/**
 * A function's summary for one kind of call: all calls that pass the same interesting things share it. Most pass
 * nothing of interest, so most functions are read once, however many tasks and helpers call them.
 */
export interface Frame {
  readonly flow: Flow;
  readonly scope: Scope;
  /** The frame of the scope around this one. */
  readonly parent?: Frame;
  readonly inTask: boolean;
  /** Absent when the frame stands for every call that the driver makes. */
  readonly inputs?: Inputs;
  /** The first call that led here. */
  readonly caller?: Place;
  /** The first operation that led here. */
  readonly shipment?: Shipment;
  /** How many frames, each passing on something that it made, led here. */
  readonly generation: number;
  readonly values: Map<ts.Node, Value>;
}

export interface Inputs {
  readonly receiver: Value;
  readonly args: readonly Value[];
}

/** A node, in one run of the function that holds it. */
export interface Place {
  readonly node: ts.Node;
  readonly frame: Frame;
}

export const NO_INPUTS: Inputs = { receiver: NOTHING, args: [] };

/** Objects of later generations are forgotten, which bounds the number of frames under recursion. */
const MAX_GENERATION = 5;

/** The frames of one check. */
export class Flow {
  readonly recursion = new Recursion();
  /** Every frame that runs in a task, in order of discovery. */
  readonly taskFrames: Frame[] = [];
  /** Which of rddc's types each expression has been found to have. */
  readonly apiTypes = new Map<ts.Node, ts.Type | undefined>();
  /** The operation being followed. */
  shipment: Shipment | undefined;
  private readonly inert: InertParameters;
  private readonly openFrames = new Map<Scope, Frame>();
  private readonly calledFrames = new Map<string, Frame>();
  private readonly ids = new Map<object | undefined, number>();

  constructor(
    readonly checker: ts.TypeChecker,
    readonly names: Names,
  ) {
    this.inert = new InertParameters(checker, names);
  }

  /** The frame that stands for every run of `scope` on the driver. */
  open(scope: Scope): Frame {
    return remember(this.openFrames, scope, () => ({
      flow: this,
      scope,
      parent: ts.isSourceFile(scope) ? undefined : this.open(scopeOf(scope)),
      inTask: false,
      generation: 0,
      values: new Map(),
    }));
  }

  /** The frame that holds the variables of `scope`, as code in `from` sees them. */
  frameOf(scope: Scope, from: Frame): Frame {
    return enclosingFrame(scope, from) ?? this.open(scope);
  }

  /** The frame for a call of `callee`. */
  enter(callee: FunctionSite | ClassSite, given: Inputs, caller: Place, inTask = caller.frame.inTask): Frame {
    const receiver = this.distinct(given.receiver.flatMap(forgetOld));
    const parameters = callee.kind === "function" ? parametersOf(callee.node) : [];
    const args = given.args.map((value, index) => {
      const isInert = value.length > 0 && callee.kind === "function" && this.inert.has(callee.node, index);
      return isInert ? NOTHING : this.distinct(value.flatMap(forgetOld));
    });
    // Only a parameter with a default can tell an argument of no interest from none.
    while (args.at(-1)?.length === 0 && !parameters[args.length - 1]?.initializer) args.pop();
    const values = [receiver, ...args];
    const signature = values.map((value) => value.map((ref) => this.keyOf(ref)).join()).join(";");
    const key = `${this.idOf(callee.node)} ${this.idOf(callee.frame)} ${inTask} ${signature}`;
    return remember(this.calledFrames, key, () => {
      const frame: Frame = {
        flow: this,
        scope: callee.node,
        parent: callee.frame,
        inTask,
        inputs: { receiver, args },
        caller,
        shipment: this.shipment,
        generation: values.flat().reduce((most, ref) => Math.max(most, generationOf(ref)), callee.frame.generation),
        values: new Map(),
      };
      if (inTask) this.taskFrames.push(frame);
      return frame;
    });
  }

  distinct(value: Value): Value {
    return value.length < 2 ? value : [...new Map(value.map((ref) => [this.keyOf(ref), ref])).values()];
  }

  private keyOf({ site, origin }: Ref): string {
    return origin ? `${this.idOf(site)}@${this.idOf(origin.use)}.${origin.path.join(".")}` : `${this.idOf(site)}`;
  }

  private idOf(thing: object | undefined): number {
    return remember(this.ids, thing, () => this.ids.size);
  }
}

export function enclosingFrame(scope: Scope, from: Frame | undefined): Frame | undefined {
  while (from && from.scope !== scope) from = from.parent;
  return from;
}

function generationOf({ site }: Ref): number {
  return site ? site.frame.generation + 1 : 0;
}

function forgetOld(ref: Ref): Value {
  if (generationOf(ref) <= MAX_GENERATION) return [ref];
  return ref.origin ? [{ origin: ref.origin }] : NOTHING;
}
