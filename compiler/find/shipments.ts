import { ts } from "ts-morph";
import { SHIPPING_METHODS, type Role } from "./operations.js";
import { isRddcSymbol } from "./rddc-types.js";

export interface ShippedArgument {
  /** The argument as written, which may be a spread. */
  readonly node: ts.Expression;
  readonly role: Role;
}

/** A call of rddc's API that sends something to workers. */
export interface Shipment {
  readonly call: ts.CallExpression;
  readonly method: string;
  readonly shipped: readonly ShippedArgument[];
}

export function shipmentAt(call: ts.CallExpression, checker: ts.TypeChecker): Shipment | undefined {
  if (call.arguments.length === 0) return undefined;
  // The name only spares the checker some questions: the declaration decides.
  if (ts.isPropertyAccessExpression(call.expression) && !SHIPPING_METHODS.has(call.expression.name.text)) {
    return undefined;
  }
  const method = rddcMethodOf(call, checker);
  return method === undefined ? undefined : shipmentOf(call, method);
}

/** What `call` sends to workers, given that it calls `method` of rddc's API. */
export function shipmentOf(call: ts.CallExpression, method: string): Shipment | undefined {
  const roles = SHIPPING_METHODS.get(method) ?? [];
  const shipped = call.arguments.flatMap((node, index) => {
    const role = roles[index];
    return role && !ts.isNumericLiteral(node) && !ts.isStringLiteralLike(node) ? [{ node, role }] : [];
  });
  return shipped.length > 0 ? { call, method, shipped } : undefined;
}

/** The name of the method of rddc's API that `call` calls, if it calls one. */
export function rddcMethodOf(call: ts.CallExpression, checker: ts.TypeChecker): string | undefined {
  const callee = call.expression;
  let symbol: ts.Symbol | undefined;
  if (ts.isPropertyAccessExpression(callee)) {
    symbol = checker.getSymbolAtLocation(callee.name);
  } else if (ts.isElementAccessExpression(callee)) {
    const type = checker.getTypeAtLocation(callee);
    symbol = (type.isUnion() ? type.types : [type]).map((member) => member.getSymbol()).find(isRddcSymbol);
  }
  return isRddcSymbol(symbol) ? symbol?.name : undefined;
}
