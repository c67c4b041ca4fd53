import { declaredAt, shippedBy, type Analysis, type Finding } from "../analysis.js";
import { handleRead } from "../flow/properties.js";
import { quote } from "../syntax.js";

const TOTALS = new Set(["value", "sum", "count", "avg"]);

export function* accumulatorRead({ effects }: Analysis): Iterable<Finding> {
  for (const read of effects.reads) {
    const handle = TOTALS.has(read.key) ? handleRead(read) : undefined;
    if (handle !== "Accumulator" && !(handle === "AccumulatorV2" && read.key === "value")) continue;
    yield {
      code: "accumulator-read",
      message: `A task reads ${quote(read.node)}, but only the driver knows an accumulator's total.`,
      node: read.node,
      notes: [declaredAt(read.origin.holder), shippedBy(read.frame.shipment)],
    };
  }
}
