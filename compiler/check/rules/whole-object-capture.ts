import { ts } from "ts-morph";
import { shippedBy, type Analysis, type Finding } from "../analysis.js";
import { cargoOf } from "../cargo.js";
import type { Frame } from "../flow/frames.js";
import { thisFrame } from "../flow/variables.js";
import { accessOn, hasModifier, isThis, quote, receiverOf, thisUses, unwrap, wrapped } from "../syntax.js";

const code = "whole-object-capture";

export function* wholeObjectCapture({ effects, flow }: Analysis): Iterable<Finding> {
  for (const capture of effects.captures) {
    const { node, frame, variable } = capture;
    if (variable || hasModifier(thisFrame(frame).scope, ts.ModifierFlags.Static)) continue;
    const { chain, isWhole } = cargoOf(capture);
    if (chain.length > 1 || !isWhole || isTakenApart(node)) continue;
    const use = accessOn(node) ?? node;
    const message = `${use === node ? "The task" : quote(use)} needs the whole of \`this\`, so every field is shipped.`;
    yield { code, message, node: use, subject: frame.scope, notes: [shippedBy(frame.shipment)] };
  }
  yield* flow.taskFrames.flatMap(boundToThis);
}

/** `const { a, b } = this` reads just those fields. */
function isTakenApart(node: ts.Node): boolean {
  const { parent } = wrapped(node);
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return false;
  return !parent.name.elements.some((element) => element.dotDotDotToken);
}

/** `rdd.map(this.parse.bind(this))`. */
function boundToThis({ caller, scope, shipment }: Frame): Finding[] {
  const bind = caller && !caller.frame.inTask && ts.isCallExpression(caller.node) ? caller.node : undefined;
  const method = bind && receiverOf(bind);
  if (!method || !bind.arguments[0] || !isThis(unwrap(bind.arguments[0])) || thisUses(scope).length === 0) return [];
  const message = `${quote(method)} is bound to the whole of \`this\`, so every field is shipped.`;
  return [{ code, message, node: bind, notes: [shippedBy(shipment)] }];
}
