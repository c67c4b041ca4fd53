// Names and scopes inside an inlined function.
import type { Confluence } from "../confluence.js";
import { GiveUp, type Emitter } from "../emitter.js";
import type { Position } from "../template.js";
import { named, type Scope, type Value, type Variable } from "../values.js";
import { capturedValue, globalValue } from "./outside.js";

/** Where in an inlined function the emitter is. */
export interface Frame {
  readonly out: Emitter;
  readonly scope: Scope;
  readonly depth: number;
  readonly returns: Confluence;
  /** What is called from here is given to `flatMap`, which only iterates its result. */
  readonly iterates?: boolean;
  readonly breaks?: Confluence;
  readonly continues?: Confluence;
  /** Where an optional chain goes when it meets null or undefined. */
  readonly chain?: Confluence;
  /** In the constructor of a derived class, what `super(…)` does. */
  readonly callParent?: (frame: Frame, args: readonly Value[]) => void;
}

/** Takes an expression's value on one of the paths through it, and must end that path. */
export type Arrive = (value: Value) => void;

export function siteOf({ scope }: Frame, [line, column]: Position): string {
  return `${scope.file}:${line}:${column}`;
}

/** The variables exist from here on, but hold nothing until they are declared. */
export function enterScope(frame: Frame, names: readonly (readonly [name: string, mutable: boolean])[]): Frame {
  if (names.length === 0) return frame;
  const variables = new Map(names.map(([name, mutable]) => [name, { name, mutable, serial: ++frame.out.serial }]));
  return { ...frame, scope: { ...frame.scope, variables, parent: frame.scope } };
}

function findVariable(scope: Scope | undefined, name: string): Variable | undefined {
  return scope && (scope.variables.get(name) ?? findVariable(scope.parent, name));
}

export function readName({ out, scope }: Frame, name: string): Value {
  const variable = findVariable(scope, name);
  if (!variable)
    return Object.hasOwn(scope.captures, name)
      ? capturedValue(out, scope.captures[name], name)
      : globalValue(out, name);
  const value = out.state.variables.get(variable);
  if (!value) throw new GiveUp(`reads \`${name}\` where it may not be set`);
  return value;
}

export function initialise({ out, scope }: Frame, name: string, value: Value): void {
  out.state.variables.set(findVariable(scope, name)!, named(value, name));
}

/** Whether `this` may be read, which in a derived class's constructor it may only after `super(…)`. */
export function hasReceiver({ out, scope }: Frame): boolean {
  return out.state.variables.has(findVariable(scope, "this")!);
}

export function setReceiver({ out, scope }: Frame, receiver: Value): void {
  out.state.variables.set(findVariable(scope, "this")!, named(receiver, "self"));
}

export function assignName(frame: Frame, name: string, value: Value): void {
  const variable = findVariable(frame.scope, name);
  if (!variable?.mutable || !frame.out.state.variables.has(variable)) throw new GiveUp(`assigns to \`${name}\``);
  initialise(frame, name, storable(value, name));
}

/** A function that was stored could be called after the loop variables that it closes over had moved on. */
export function storable(value: Value, name: string): Value {
  if (value.kind === "closure" || value.kind === "regex" || value.kind === "unavailable") {
    throw new GiveUp("stores a function or a regular expression");
  }
  return named(value, name);
}
