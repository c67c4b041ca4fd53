import type { Analysis, Finding } from "../analysis.js";
import { describeState, locateWrite } from "../writes.js";

export function* broadcastMutation({ effects }: Analysis): Iterable<Finding> {
  for (const write of effects.writes) {
    if (write.origin.owner !== "broadcast") continue;
    const message = `A task changes the value of the broadcast ${describeState(write)}, which is read-only.`;
    yield { code: "broadcast-mutation", message, ...locateWrite(write) };
  }
}
