import { ts } from "ts-morph";
import type { Analysis, Finding } from "../analysis.js";
import { DriverReads } from "../driver-reads.js";
import { counterToAccumulator } from "../suggestions/counter.js";
import { writesTo } from "../writes.js";

/** Also reports task-local-state: the two differ only in whether the driver reads what the task wrote. */
export function* driverMutation({ effects, flow }: Analysis): Iterable<Finding> {
  const reads = new DriverReads(flow, effects.writes);
  const writes = writesTo("driver", effects).map((each) => ({ ...each, read: reads.find(each.write) }));
  const lost = new Set(writes.filter(({ read }) => read).map(({ node }) => node));
  for (const { write, state, node, subject, notes, read } of writes) {
    if (read) {
      yield {
        code: "driver-mutation",
        message: `A task changes its own copy of ${state}, so the driver never sees the change.`,
        node,
        subject,
        notes: [...notes, ts.isParameter(read) ? undefined : { node: read, message: "The driver reads it here." }],
        suggestion: counterToAccumulator(write, flow),
      };
    } else if (!lost.has(node)) {
      const message = `Each task changes its own copy of ${state}, which is thrown away when the task ends.`;
      yield { code: "task-local-state", message, node, subject, notes };
    }
  }
}
