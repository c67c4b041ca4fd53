// In plain JavaScript a helper's parameter has no type, but what its callers pass has.
import { ts } from "ts-morph";
import { SHIPPING_METHODS } from "../find/operations.js";
import { rddcClassOf } from "../find/rddc-types.js";
import { shipmentOf, type Shipment } from "../find/shipments.js";
import { evaluateOnDriver } from "./flow/evaluate.js";
import type { Flow } from "./flow/frames.js";

export class UntypedCalls {
  private readonly types = new Map<ts.Node, ts.Type | undefined>();

  constructor(private readonly flow: Flow) {}

  shipmentAt(call: ts.CallExpression): Shipment | undefined {
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee) || !SHIPPING_METHODS.has(callee.name.text)) return undefined;
    const isUntyped = this.flow.checker.getTypeAtLocation(callee.expression).flags & ts.TypeFlags.Any;
    return isUntyped && this.apiType(callee.expression) ? shipmentOf(call, callee.name.text) : undefined;
  }

  /** The type of the RDD or Context that `node` gives, if all that it is known to give is one. */
  private apiType(node: ts.Expression): ts.Type | undefined {
    const types = evaluateOnDriver(node, this.flow).map(({ site }) => site && this.typeMadeBy(site.node));
    return types.every(Boolean) ? types[0] : undefined;
  }

  private typeMadeBy(node: ts.Node): ts.Type | undefined {
    const { checker, recursion } = this.flow;
    return recursion.solve(this.types, node, undefined, () => {
      let type: ts.Type | undefined = checker.getTypeAtLocation(node);
      if (
        type.flags & ts.TypeFlags.Any &&
        ts.isCallExpression(node) &&
        ts.isPropertyAccessExpression(node.expression)
      ) {
        const owner = this.apiType(node.expression.expression);
        const method = owner?.getProperty(node.expression.name.text);
        type = method && checker.getTypeOfSymbol(method).getCallSignatures()[0]?.getReturnType();
      }
      const kind = type && rddcClassOf(type, checker);
      return kind === "RDD" || kind === "Context" ? type : undefined;
    });
  }
}
