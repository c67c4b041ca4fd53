import { ts } from "ts-morph";
import { declaredAt, shippedBy, type Finding, type Remark } from "./analysis.js";
import type { Write } from "./flow/effects.js";
import type { Place } from "./flow/frames.js";
import { ANY_KEY, contains, isThis, quote, scopeOf } from "./syntax.js";

/** The changed state as the task spells it. */
export function describeState({ origin: { use, path } }: Write): string {
  const field = isThis(use) && path.length > 0 && path[0] !== ANY_KEY;
  return field ? `\`this.${path[0]}\`` : quote(use);
}

/**
 * Where to report a write. A helper that changes its parameter is blameless, so that is the call that hands it the
 * driver's object, and the write itself becomes a note.
 */
export function locateWrite(write: Write): Pick<Finding, "node" | "subject"> & { notes: (Remark | undefined)[] } {
  const { origin, frame } = write;
  const naming = scopeOf(origin.use);
  let place: Place | undefined = write;
  while (place && !(contains(naming, place.node) && (place.frame.inTask || contains(place.node, origin.use)))) {
    place = place.frame.inTask ? place.frame.caller : undefined;
  }
  const node = place?.node ?? write.node;
  const inHelper = node === write.node ? undefined : { node: write.node, message: "The write is here." };
  const subject = ts.isExpression(origin.holder) ? naming : origin.holder;
  return { node, subject, notes: [inHelper, declaredAt(origin.holder), shippedBy(frame.shipment)] };
}
