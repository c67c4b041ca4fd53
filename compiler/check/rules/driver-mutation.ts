import type { Analysis, Finding } from "../analysis.js";
import { DriverReads } from "../driver-reads.js";
import { counterToAccumulator } from "../suggestions/counter.js";
import { describeState, locateWrite } from "../writes.js";

/** Also reports task-local-state: the two differ only in whether the driver reads what the task wrote. */
export function* driverMutation({ effects, flow }: Analysis): Iterable<Finding> {
  const reads = new DriverReads(flow);
  for (const write of effects.writes) {
    if (write.origin.owner !== "driver") continue;
    const state = describeState(write);
    const { node, subject, notes } = locateWrite(write);
    const read = reads.find(write.origin);
    if (read) {
      yield {
        code: "driver-mutation",
        message: `A task changes its own copy of ${state}, so the driver never sees the change.`,
        node,
        subject,
        notes: [...notes, { node: read, message: "The driver reads it here." }],
        suggestion: counterToAccumulator(write, flow),
      };
    } else {
      const message = `Each task changes its own copy of ${state}, which is thrown away when the task ends.`;
      yield { code: "task-local-state", message, node, subject, notes };
    }
  }
}
