import { ts } from "ts-morph";
import type { Suggestion } from "../../diagnostics/types.js";
import { rddcMethodOf } from "../../find/shipments.js";
import { shippedBy, type Analysis, type Finding } from "../analysis.js";
import { cargoOf } from "../cargo.js";
import { remember } from "../memo.js";
import { replace } from "../suggestions/edit.js";
import { ANY_KEY, contains, isThis, quote, scopeOf, splitAccess, wrapped } from "../syntax.js";

interface Broadcast {
  readonly call: ts.CallExpression;
  /** The properties between the variable, or `this`, and what is broadcast. */
  readonly path: readonly string[];
}

export function* broadcastBypass(analysis: Analysis): Iterable<Finding> {
  const { effects, names } = analysis;
  const broadcasts = effects.captures.length > 0 ? broadcastsByHolder(analysis) : undefined;
  for (const capture of effects.captures) {
    const holder = capture.variable ?? ts.findAncestor(capture.node, ts.isClassLike);
    for (const { call, path } of broadcasts?.get(holder) ?? []) {
      const node = cargoOf(capture).chain.at(path.length) as ts.Expression | undefined;
      if (!node || (path.length > 0 && splitAccess(node).path.join() !== path.join())) continue;
      const isReassigned = capture.variable !== undefined && names.writesOf(capture.variable).length > 0;
      if (!isAvailable(call, capture.frame.shipment?.call ?? node, isReassigned)) continue;
      yield {
        code: "broadcast-bypass",
        message: `A task captures ${quote(node)} itself, although it has been broadcast.`,
        node,
        subject: call,
        notes: [{ node: call, message: "The broadcast is made here." }, shippedBy(capture.frame.shipment)],
        suggestion: useBroadcast(call, node),
      };
    }
  }
}

function broadcastsByHolder({ names, checker }: Analysis): Map<ts.Node | undefined, Broadcast[]> {
  const broadcasts = new Map<ts.Node | undefined, Broadcast[]>();
  for (const call of names.methodCalls("broadcast")) {
    if (call.arguments.length === 0 || rddcMethodOf(call, checker) !== "broadcast") continue;
    const { root, path } = splitAccess(call.arguments[0]);
    const holder = isThis(root) ? ts.findAncestor(root, ts.isClassLike) : names.variableAt(root);
    if (holder && !path.includes(ANY_KEY)) remember(broadcasts, holder, () => []).push({ call, path });
  }
  return broadcasts;
}

/** Whether the broadcast exists by the time of `operation`, and still holds what the variable does. */
function isAvailable(broadcast: ts.Node, operation: ts.Node, isReassigned: boolean): boolean {
  if (isReassigned) return isInScope(broadcast, operation);
  return scopeOf(broadcast) !== scopeOf(operation) || broadcast.pos < operation.end;
}

function isInScope(broadcast: ts.Node, node: ts.Node): boolean {
  const block = ts.findAncestor(broadcast, (each) => ts.isBlock(each) || ts.isSourceFile(each));
  return block !== undefined && contains(block, node) && broadcast.end <= node.end;
}

function useBroadcast(call: ts.CallExpression, node: ts.Node): Suggestion | undefined {
  const variable = wrapped(call).parent;
  if (!ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name) || !isInScope(call, node))
    return undefined;
  const value = `${variable.name.text}.value`;
  const text = ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ${value}` : value;
  return { description: `Read \`${value}\`.`, edits: [replace(node, text)] };
}
