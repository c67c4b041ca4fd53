import type { Analysis, Finding } from "../analysis.js";
import { fillsOwnField } from "../memoisers.js";
import { compressesPath } from "../path-compression.js";
import { writesTo } from "../writes.js";

export function* broadcastMutation({ effects }: Analysis): Iterable<Finding> {
  for (const { write, state, node, subject, notes } of writesTo("broadcast", effects)) {
    // No task can tell whether another has done these.
    if (fillsOwnField(write.node) || compressesPath(write.node)) continue;
    const message = `A task changes the value of the broadcast ${state}, which is read-only.`;
    yield { code: "broadcast-mutation", message, node, subject, notes };
  }
}
