import { ts } from "ts-morph";
import type { Shipment } from "../../find/shipments.js";
import { methodName, shippedBy, type Analysis, type Finding } from "../analysis.js";
import { evaluateOnDriver } from "../flow/evaluate.js";
import { functionsIn } from "../flow/values.js";
import { replace } from "../suggestions/edit.js";

const NOT_AWAITED = new Set(["function", "key", "reducer"]);

export function* asyncCallback({ shipments, checker, flow }: Analysis): Iterable<Finding> {
  for (const shipment of shipments) {
    for (const { node, role } of shipment.shipped) {
      if (!NOT_AWAITED.has(role)) continue;
      if (returnsPromise(node, checker)) {
        yield { ...finding(node, shipment), suggestion: useMapAsync(shipment) };
        continue;
      }
      // A generic helper's parameter doesn't show it, but the function that a caller passes does.
      for (const site of functionsIn(evaluateOnDriver(node, flow))) {
        if (returnsPromise(site.node, checker)) yield finding(site.node, shipment);
      }
    }
  }
}

function finding(node: ts.Node, shipment: Shipment): Finding {
  const message = `This function returns a promise, which \`${shipment.method}\` does not await.`;
  return { code: "async-callback", message, node, notes: [shippedBy(shipment)] };
}

function returnsPromise(fn: ts.Node, checker: ts.TypeChecker): boolean {
  const signatures = checker.getTypeAtLocation(fn).getCallSignatures();
  return signatures.length > 0 && signatures.every((signature) => isThenable(signature.getReturnType(), checker));
}

function isThenable(type: ts.Type, checker: ts.TypeChecker): boolean {
  // `cond ? fetchIt(x) : null` gives promises, whereas a `T | Promise<T>` may never give one.
  const then = type.getNonNullableType().getProperty("then");
  return then !== undefined && checker.getTypeOfSymbol(then).getCallSignatures().length > 0;
}

function useMapAsync({ call, method }: Shipment): Finding["suggestion"] {
  if (method !== "map" || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  return { description: "Use `mapAsync`.", edits: [replace(methodName(call), "mapAsync")] };
}
