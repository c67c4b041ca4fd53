// The driver's view of a snapshot while it is being taken.
import type { ClassTable } from "../codec/types.js";
import { RddcError } from "../errors.js";
import { CAPTURED_CLASSES, DRIVER_CLASSES } from "./classes.js";
import type { Enclosure } from "./enclosures.js";
import type { Link, NodeOf } from "./format.js";

/** How the walk came to a value, for messages. */
export interface Reach {
  readonly path: string;
  /** The function that captures the variable at the start of the path: its name, or "" for the one that is sent. */
  readonly capturedBy?: string;
}

export interface GraphNode extends NodeOf<GraphNode> {
  /** What it stands for: one value, or several pieces of data that share objects. */
  readonly values: readonly unknown[];
  readonly reach: Reach;
  /** For data: every object that its bytes hold. */
  members?: object[];
  /** For data that an earlier snapshot holds. */
  enclosure?: Enclosure;
}

export type GraphLink = Link<GraphNode>;

/** What earlier walks over the same value found out. */
export interface Lessons {
  readonly failures: Map<unknown, RddcError>;
  readonly whole: Set<object>;
  readonly groups: Map<unknown, readonly unknown[]>;
}

export function constant(value: unknown): GraphLink {
  return { kind: "constant", value };
}

export function classesFor({ capturedBy }: Reach): ClassTable {
  return capturedBy === undefined ? DRIVER_CLASSES : CAPTURED_CLASSES;
}

export function describeReach({ path, capturedBy }: Reach): string {
  return capturedBy ? `${path} (which ${capturedBy} uses)` : path;
}

export function cannotTravel(reach: Reach, problem: string): RddcError {
  const code = reach.capturedBy === undefined ? "unserializable-value" : "unserializable-capture";
  return new RddcError(code, `${describeReach(reach)} ${problem}`);
}
