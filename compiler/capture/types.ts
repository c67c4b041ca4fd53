import type { ts } from "ts-morph";
import type { Hints } from "./hints.js";
import type { Libraries } from "./libraries.js";
import type { Scopes } from "./scopes.js";

/** A module as plain JavaScript, and what is known about it. */
export interface ModuleFacts {
  readonly file: ts.SourceFile;
  readonly scopes: Scopes;
  readonly libraries: Libraries;
  readonly hints: Hints;
  /** Starts every generated name; no name in the module contains it. */
  readonly prefix: string;
  readonly isCommonJs: boolean;
  isProjectImport(specifier: string): boolean;
}

/** A free name of a unit. */
export interface Capture {
  /** What the user would call it. */
  readonly name: string;
  /** Its variable in the executor half. */
  readonly variable: string;
  readonly source:
    | { readonly kind: "expression"; readonly text: string }
    /** The value that a part of an initialiser had on the driver. */
    | { readonly kind: "operand"; readonly node: ts.Node }
    | { readonly kind: "library"; readonly index: number }
    | { readonly kind: "import"; readonly text: string };
  /** The paths of the properties that are read, and called. The empty path among the reads stands for all of it. */
  readonly reads: string[][];
  readonly calls: string[][];
  assigned: boolean;
  early: boolean;
  /** Every mention is in a function within the unit. */
  deferred: boolean;
  /** If every mention is in an operand: the outermost ones that hold them. */
  operands: Set<Capture> | undefined;
}

/** How the executor half's copy of a unit differs from the source. */
export type Rewrite =
  | { readonly kind: "replace"; readonly start: number; readonly end: number; readonly text: string }
  /** A write to captured variables, which the other functions that share them must hear of. */
  | { readonly kind: "write"; readonly node: ts.Node; readonly capture: Capture }
  /** An operand, which is evaluated only if the driver has not sent its value. */
  | { readonly kind: "operand"; readonly node: ts.Node; readonly capture: Capture }
  | { readonly kind: "specifier"; readonly node: ts.StringLiteralLike };

export interface FreeNames {
  readonly captures: readonly Capture[];
  readonly rewrites: readonly Rewrite[];
  readonly usesThis: boolean;
  /** The #private methods of the class around it that it calls, which go with it as plain functions. */
  readonly privateMethods: readonly ts.MethodDeclaration[];
  /** Why it cannot be moved out of its place. */
  readonly refusal?: string;
}

/** A function, class, initialiser or statement that may be needed on a worker. */
export interface Unit extends FreeNames {
  readonly kind: "function" | "class" | "initialiser" | "set-up";
  readonly node: ts.Node;
  readonly className?: string;
  /** What a "set-up" statement configures. */
  readonly packageName?: string;
}
