import { ts } from "ts-morph";
import type { Code } from "../diagnostics/catalogue.js";
import type { Suggestion } from "../diagnostics/types.js";
import type { Shipment } from "../find/shipments.js";
import type { Effects } from "./flow/effects.js";
import type { Flow } from "./flow/frames.js";
import { nameOf, type Names } from "./names.js";
import { quote } from "./syntax.js";

/** What the rules are told about the files being checked. */
export interface Analysis {
  readonly checker: ts.TypeChecker;
  readonly names: Names;
  readonly flow: Flow;
  /** Every call in the files. */
  readonly calls: readonly ts.CallExpression[];
  readonly shipments: readonly Shipment[];
  /** What the shipments' tasks do, in these files or any other. */
  readonly effects: Effects;
}

export interface Remark {
  readonly message: string;
  readonly node: ts.Node;
  readonly isOperation?: boolean;
}

export interface Finding extends Remark {
  readonly code: Code;
  readonly notes?: readonly (Remark | undefined)[];
  /** Replaces the catalogue's advice. */
  readonly help?: string;
  readonly suggestion?: Suggestion;
  /** Findings of one code and subject on one line are reported once. Default: the node. */
  readonly subject?: ts.Node;
}

export type Rule = (analysis: Analysis) => Iterable<Finding>;

/** The method's name, since a call's own span starts where its chain does. */
export function methodName(call: ts.CallExpression): ts.Node {
  return ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call;
}

export function shippedBy(shipment: Shipment | undefined): Remark | undefined {
  if (!shipment) return undefined;
  return {
    node: methodName(shipment.call),
    message: `\`${shipment.method}\` sends it to the workers.`,
    isOperation: true,
  };
}

export function declaredAt(holder: ts.Node | undefined): Remark | undefined {
  const name = holder && !ts.isExpression(holder) && nameOf(holder);
  return name ? { node: name, message: `${quote(name)} is declared here, on the driver.` } : undefined;
}
