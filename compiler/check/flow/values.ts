// What the analysis knows of a value: where it was made, and whether a task got it from the driver.
import type { ts } from "ts-morph";
import type { FunctionNode } from "../syntax.js";
import type { Frame } from "./frames.js";

/** How a task came by something that is not its own. */
export interface Origin {
  readonly owner: "driver" | "broadcast";
  /** The declaration of the driver's variable, or an expression such as `this`. */
  readonly holder: ts.Node;
  /** The properties that lead from the holder to the object. */
  readonly path: readonly string[];
  /** Where the task names the holder. */
  readonly use: ts.Node;
}

interface Made {
  readonly node: ts.Node;
  /** The run of the function that made it. */
  readonly frame: Frame;
}

export interface FunctionSite extends Made {
  readonly kind: "function";
  readonly node: FunctionNode;
}

export interface ClassSite extends Made {
  readonly kind: "class";
  readonly node: ts.ClassLikeDeclaration;
}

/** The result of `target.bind(…)`. */
export interface BoundSite extends Made {
  readonly kind: "bound";
  readonly node: ts.CallExpression;
  readonly target: Value;
}

export interface ObjectSite extends Made {
  readonly kind: "object";
  /** What it holds under `key`; for a getter, the function. A collection's values are under ANY_KEY. */
  read(key: string): Value;
}

export type Site = FunctionSite | ClassSite | BoundSite | ObjectSite;

/** One object that an expression may give. */
export interface Ref {
  readonly site?: Site;
  readonly origin?: Origin;
}

/** All that an expression is known to give. What is unknown is left out, so nothing is ever reported about it. */
export type Value = readonly Ref[];

export const NOTHING: Value = [];

/** Longer paths are cut, so that a walk down a linked structure comes to an end. */
const MAX_PATH = 4;

export function objectAt(node: ts.Node, frame: Frame, read: (key: string) => Value): Value {
  const contents = new Map<string, Value>();
  const readOnce = (key: string): Value => frame.flow.recursion.solve(contents, key, NOTHING, () => read(key));
  return [{ site: { kind: "object", node, frame, read: readOnce } }];
}

/** `value`, which may be unknown, as a task sees it when it comes from `origin`. */
export function withOrigin(value: Value, origin: Origin): Value {
  return value.length === 0 ? [{ origin }] : value.map((ref) => ({ site: ref.site, origin: ref.origin ?? origin }));
}

export function withoutOrigin(value: Value): Value {
  return value.flatMap(({ site }) => (site ? [{ site }] : []));
}

export function hasOrigin(value: Value): boolean {
  return value.some((ref) => ref.origin);
}

export function extendOrigin(origin: Origin, key: string): Origin {
  return origin.path.length >= MAX_PATH ? origin : { ...origin, path: [...origin.path, key] };
}

export function functionsIn(value: Value): FunctionSite[] {
  return value.flatMap(({ site }) => (site?.kind === "function" ? [site] : []));
}
