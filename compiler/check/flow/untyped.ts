// In plain JavaScript a helper's parameter has no type, but what its callers pass has.
import { ts } from "ts-morph";
import { SHIPPING_METHODS } from "../../find/operations.js";
import { rddcClassOf, type RddcClass } from "../../find/rddc-types.js";
import { rddcMethodOf, shipmentOf, type Shipment } from "../../find/shipments.js";
import { evaluateOnDriver } from "./evaluate.js";
import type { Flow } from "./frames.js";

/** The rddc class that `node` gives an instance of. TypeScript's `any` is a way to leave a check to the run time. */
export function apiClassAt(node: ts.Node, flow: Flow): RddcClass | undefined {
  const type = node.flags & ts.NodeFlags.JavaScriptFile ? apiTypeAt(node, flow) : flow.checker.getTypeAtLocation(node);
  return type && rddcClassOf(type, flow.checker);
}

/** The name of the method of rddc's API that `call` calls, if it calls one. */
export function apiMethodOf(call: ts.CallExpression, flow: Flow): string | undefined {
  return rddcMethodOf(call, flow.checker) ?? untypedMethodOf(call, flow)?.name;
}

export function untypedShipmentAt(call: ts.CallExpression, flow: Flow): Shipment | undefined {
  const callee = call.expression;
  if (!ts.isPropertyAccessExpression(callee) || !SHIPPING_METHODS.has(callee.name.text)) return undefined;
  return untypedMethodOf(call, flow) && shipmentOf(call, callee.name.text);
}

function untypedMethodOf({ expression: callee }: ts.CallExpression, flow: Flow): ts.Symbol | undefined {
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  if (!(flow.checker.getTypeAtLocation(callee.expression).flags & ts.TypeFlags.Any)) return undefined;
  return apiTypeAt(callee.expression, flow)?.getProperty(callee.name.text);
}

/** Its type, if that is one of rddc's. Behind `any`, all that it is known to give must have such a type. */
function apiTypeAt(node: ts.Node, flow: Flow): ts.Type | undefined {
  const { checker, recursion, apiTypes } = flow;
  return recursion.solve(apiTypes, node, undefined, () => {
    const declared = checker.getTypeAtLocation(node);
    const type = declared.flags & ts.TypeFlags.Any && ts.isExpression(node) ? inferType(node, flow) : declared;
    return type && rddcClassOf(type, checker) ? type : undefined;
  });
}

function inferType(node: ts.Expression, flow: Flow): ts.Type | undefined {
  const method = ts.isCallExpression(node) ? untypedMethodOf(node, flow) : undefined;
  if (method) return flow.checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType();
  const types = evaluateOnDriver(node, flow).map(({ site }) => site && apiTypeAt(site.node, flow));
  return types.every(Boolean) ? types[0] : undefined;
}
