import type { Analysis, Finding } from "../analysis.js";
import { writesTo } from "../writes.js";

export function* broadcastMutation({ effects }: Analysis): Iterable<Finding> {
  for (const { state, node, subject, notes } of writesTo("broadcast", effects)) {
    const message = `A task changes the value of the broadcast ${state}, which is read-only.`;
    yield { code: "broadcast-mutation", message, node, subject, notes };
  }
}
