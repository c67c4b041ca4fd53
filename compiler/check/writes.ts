import { ts } from "ts-morph";
import { declaredAt, shippedBy, type Finding } from "./analysis.js";
import type { Effects, Write } from "./flow/effects.js";
import { isSwitchedOff } from "./flow/flags.js";
import type { Place } from "./flow/frames.js";
import type { Origin } from "./flow/values.js";
import { ANY_KEY, contains, isThis, quote, scopeOf } from "./syntax.js";

export interface PlacedWrite extends Required<Pick<Finding, "node" | "subject" | "notes">> {
  readonly write: Write;
  /** What is changed, as the task spells it. */
  readonly state: string;
}

/** The writes to what `owner` holds, each with the place to report it at. */
export function writesTo(owner: Origin["owner"], { writes }: Effects): PlacedWrite[] {
  return writes.flatMap((write) => {
    const { origin, frame } = write;
    if (origin.owner !== owner) return [];
    const trail = trailOf(write);
    if (trail.slice(0, -1).some(isSwitchedOff)) return [];
    const { node } = trail[trail.length - 1];
    const inHelper = node === write.node ? undefined : { node: write.node, message: "The write is here." };
    const subject = ts.isExpression(origin.holder) ? scopeOf(origin.use) : origin.holder;
    const notes = [inHelper, declaredAt(origin.holder), shippedBy(frame.shipment)];
    return [{ write, state: describe(origin), node, subject, notes }];
  });
}

function describe({ use, path }: Origin): string {
  return isThis(use) && path.length > 0 && path[0] !== ANY_KEY ? `\`this.${path[0]}\`` : quote(use);
}

/**
 * The write and the calls that led to it, up to the one to blame. A helper that changes its parameter is blameless,
 * so that is the call in the function that names the driver's object, or else the first call that passes it on.
 */
function trailOf(write: Write): Place[] {
  const { use } = write.origin;
  const naming = scopeOf(use);
  const trail: Place[] = [];
  for (let place: Place | undefined = write; place; place = place.frame.inTask ? place.frame.caller : undefined) {
    trail.push(place);
    if (contains(naming, place.node) && (place.frame.inTask || contains(place.node, use))) return trail;
  }
  const isGivenIt = ({ frame: { inputs } }: Place): boolean =>
    inputs !== undefined && [inputs.receiver, ...inputs.args].flat().some((ref) => ref.origin?.use === use);
  return trail.slice(
    0,
    Math.max(
      0,
      trail.findIndex((place) => !isGivenIt(place)),
    ) + 1,
  );
}
