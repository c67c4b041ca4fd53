import type { ts } from "ts-morph";
import { rddcClassOf } from "../../find/rddc-types.js";
import { declaredAt, shippedBy, type Analysis, type Finding } from "../analysis.js";
import { cargoOf, ContentSearch, shippedData } from "../cargo.js";
import { apiClassAt } from "../flow/untyped.js";
import { isAccess, quote } from "../syntax.js";

const DRIVER_ONLY: Readonly<Record<string, string>> = { RDD: "an RDD", Context: "a Context" };

export function* nestedRdd(analysis: Analysis): Iterable<Finding> {
  const { checker, effects, flow } = analysis;
  const code = "nested-rdd";
  const classify = (type: ts.Type): string | undefined => DRIVER_ONLY[rddcClassOf(type, checker) ?? ""];
  const contents = new ContentSearch(analysis, classify);
  const usesWithin = usesByCapture(analysis);

  for (const capture of effects.captures) {
    const { chain } = cargoOf(capture);
    const kinds = chain.map((node) => DRIVER_ONLY[apiClassAt(node, flow) ?? ""]);
    const notes = [declaredAt(capture.variable), shippedBy(capture.frame.shipment)];
    const used = kinds.findIndex(Boolean);
    if (used >= 0) {
      const message = `A task uses ${quote(chain[used])}, ${kinds[used]}, which exists only on the driver.`;
      yield { code, message, node: chain[used], notes };
      continue;
    }
    // An object travels without the RDD or Context in it, which is wrong only if the task goes on to use that.
    const use = usesWithin.get(capture.node);
    if (!use) continue;
    const node = chain[chain.length - 1];
    const message = `A task uses ${use.kind} that ${quote(node)} holds. That exists only on the driver.`;
    yield { code, message, node, notes: [{ node: use.node, message: "It is used here." }, ...notes] };
  }

  for (const { node, frame } of effects.constructions) {
    if (rddcClassOf(checker.getTypeAtLocation(node), checker) !== "Context") continue;
    yield {
      code,
      message: "A task makes a Context, which only the driver can do.",
      node,
      notes: [shippedBy(frame.shipment)],
    };
  }

  for (const { node, type, shipment } of shippedData(analysis)) {
    const held = contents.in(type);
    if (held)
      yield { code, message: `\`${shipment.method}\` is given ${held.kind}, which can't leave the driver.`, node };
  }
}

/** Where tasks use a member of an RDD or a Context, by the capture through which they came to it. */
function usesByCapture({ effects, flow }: Analysis): Map<ts.Node, { node: ts.Node; kind: string }> {
  const uses = new Map<ts.Node, { node: ts.Node; kind: string }>();
  for (const { node, origin } of effects.reads) {
    if (!isAccess(node) || uses.has(origin.use)) continue;
    const kind = DRIVER_ONLY[apiClassAt(node.expression, flow) ?? ""];
    if (kind) uses.set(origin.use, { node, kind });
  }
  return uses;
}
