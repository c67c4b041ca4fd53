import { ts } from "ts-morph";
import { rddcClassOf } from "../../find/rddc-types.js";
import { declaredAt, shippedBy, type Analysis, type Finding } from "../analysis.js";
import { cargoOf, ContentSearch, shippedData } from "../cargo.js";
import { apiClassAt } from "../flow/untyped.js";
import { isInProject } from "../names.js";
import { quote } from "../syntax.js";

const DRIVER_ONLY: Readonly<Record<string, string>> = { RDD: "an RDD", Context: "a Context" };

export function* nestedRdd(analysis: Analysis): Iterable<Finding> {
  const { checker, effects, flow } = analysis;
  const code = "nested-rdd";
  const classify = (type: ts.Type): string | undefined => DRIVER_ONLY[rddcClassOf(type, checker) ?? ""];
  const contents = new ContentSearch(analysis, classify);

  for (const capture of effects.captures) {
    const { chain, isWhole } = cargoOf(capture);
    const kinds = chain.map((node) => DRIVER_ONLY[apiClassAt(node, flow) ?? ""]);
    const notes = [declaredAt(capture.variable), shippedBy(capture.frame.shipment)];
    const used = kinds.findIndex(Boolean);
    if (used >= 0) {
      const message = `A task uses ${quote(chain[used])}, ${kinds[used]}, which exists only on the driver.`;
      yield { code, message, node: chain[used], notes };
      continue;
    }
    // An instance travels without its Context, which is wrong only for a method that uses that.
    const last = checker.getTypeAtLocation(chain[chain.length - 1]);
    const held = isWhole && !last.getSymbol()?.declarations?.some(isProjectClass) ? contents.in(last) : undefined;
    if (!held) continue;
    const node = chain[chain.length - 1];
    const message = `A task uses ${quote(node)}, which holds ${held.kind} at \`${held.path}\`. That exists only on the driver.`;
    yield { code, message, node, notes, help: "Read into constants what the task needs, and capture those." };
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

function isProjectClass(declaration: ts.Declaration): boolean {
  return ts.isClassLike(declaration) && isInProject(declaration);
}
