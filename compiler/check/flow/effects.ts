// Follows shipped functions through everything that they call, and lists what they do to the driver's things.
import { ts } from "ts-morph";
import type { Shipment } from "../../find/shipments.js";
import { builtinName, calleeSymbols, changesFirstArgument, changesReceiver } from "../builtins.js";
import { isShipped } from "../driver-code.js";
import { isType, isUse } from "../names.js";
import {
  ANY_KEY,
  constructorOf,
  hasModifier,
  isAccess,
  isAssignment,
  isDiscarded,
  isFunction,
  isThis,
  keyOfAccess,
  keyOfBinding,
  receiverOf,
  scopeOf,
  unwrap,
  writerOf,
  type Access,
  type FunctionNode,
} from "../syntax.js";
import { boundValues, enterAll, resolveCallee } from "./calls.js";
import { callableValue, evaluate } from "./evaluate.js";
import { NO_INPUTS, type Flow, type Frame, type Place } from "./frames.js";
import { declaredAccessors, iterate, readProperty } from "./properties.js";
import { extendOrigin, type Origin, type Value } from "./values.js";
import { declaredValue, isCaptured, thisFrame } from "./variables.js";

/** A task changes something that is not its own. `origin.path` leads to what is changed. */
export interface Write extends Place {
  readonly origin: Origin;
}

/** A task names a variable of the driver's; or, with no `variable`, the driver's `this`. */
export interface Capture extends Place {
  readonly variable?: ts.Declaration;
}

/** A task reads the property `key` of something that is not its own. */
export interface Read extends Place {
  readonly key: string;
  readonly origin: Origin;
}

export interface Effects {
  readonly writes: Write[];
  readonly captures: Capture[];
  readonly reads: Read[];
  readonly constructions: Place[];
}

/** The members that a worker calls on a partitioner, an accumulator, its parameter, a codec, and pipe's options. */
const WORKER_METHODS = ["getPartition", "add", "merge", "zero", "addInPlace", "encode", "decode", "header", "format"];

/** No library gives these names to a method that changes nothing and whose result is worth nothing. */
const ARRAY_WRITES = new Set(["push", "unshift", "splice", "sort", "reverse"]);

export function traceEffects(shipments: readonly Shipment[], flow: Flow): Effects {
  const effects: Effects = { writes: [], captures: [], reads: [], constructions: [] };
  let traced = 0;
  for (const shipment of shipments) {
    // One that a task makes is a mistake in itself, and what it captures is not the driver's.
    if (ts.findAncestor(shipment.call, (node) => isFunction(node) && isShipped(node, flow.checker))) continue;
    flow.shipment = shipment;
    enterShipped(shipment, flow.open(scopeOf(shipment.call)), effects);
    // A queue, as chains of helpers may be deeper than the stack.
    while (traced < flow.taskFrames.length) traceFrame(flow.taskFrames[traced++], effects);
  }
  return effects;
}

function enterShipped({ shipped }: Shipment, frame: Frame, effects: Effects): void {
  for (const { node, role } of shipped) {
    if (role === "data") continue;
    const place = { node, frame };
    const value = ts.isSpreadElement(node) ? iterate(node.expression, frame) : evaluate(node, frame);
    traceBoundBuiltins(value, place, effects);
    if (role !== "methods") enterAll(value, NO_INPUTS, place, true);
    else
      for (const key of WORKER_METHODS)
        enterAll(readProperty(value, key, place), { receiver: value, args: [] }, place, true);
  }
}

function traceFrame(frame: Frame, effects: Effects): void {
  const visit = (node: ts.Node | undefined): void => {
    if (!node || isType(node)) return;
    if (isFunction(node)) return void enterAll(callableValue(node, frame), NO_INPUTS, { node, frame });
    // A class's constructor and fields run in a frame of their own, at each `new`.
    if (ts.isClassLike(node))
      return node.members.filter((each) => isFunction(each) && !ts.isConstructorDeclaration(each)).forEach(visit);
    traceNode(node, frame, effects);
    ts.forEachChild(node, visit);
  };
  const { scope } = frame;
  const fn = ts.isClassLike(scope) ? constructorOf(scope) : (scope as FunctionNode);
  fn?.parameters.forEach(visit);
  visit(fn?.body);
  if (!ts.isClassLike(scope)) return;
  for (const field of scope.members.filter(ts.isPropertyDeclaration)) {
    if (!hasModifier(field, ts.ModifierFlags.Static)) visit(field.initializer);
  }
}

function traceNode(node: ts.Node, frame: Frame, effects: Effects): void {
  if (ts.isIdentifier(node)) {
    const isProperty = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    if (!isProperty && isUse(node)) traceVariable(node, frame, effects);
  } else if (isAccess(node)) {
    if (!traceVariable(node, frame, effects)) traceAccess(node, frame, effects);
  } else if (ts.isCallExpression(node)) {
    traceCall(node, frame, effects);
  } else if (ts.isNewExpression(node)) {
    evaluate(node, frame);
    effects.constructions.push({ node, frame });
  } else if (ts.isTaggedTemplateExpression(node)) {
    enterAll(evaluate(node.tag, frame), NO_INPUTS, { node, frame });
  } else if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) {
    iterate(node.expression, frame);
  } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
    declaredValue(node, frame);
    recordRead(declaredValue(node.parent.parent, frame), keyOfBinding(node), { node, frame }, effects);
  } else if (isThis(node) && !thisFrame(frame).inTask) {
    effects.captures.push({ node, frame });
  }
}

/** Tells whether `node` names a variable. */
function traceVariable(node: ts.Node, frame: Frame, effects: Effects): boolean {
  const variable = frame.flow.names.variableAt(node);
  if (variable && isCaptured(variable, frame)) {
    effects.captures.push({ node, frame, variable });
    const writer = writerOf(node);
    const origin: Origin = { owner: "driver", holder: variable, path: [], use: node };
    if (writer) effects.writes.push({ node: writer, frame, origin });
  }
  return variable !== undefined;
}

function traceAccess(node: Access, frame: Frame, effects: Effects): void {
  const key = keyOfAccess(node);
  const owner = evaluate(node.expression, frame);
  const writer = writerOf(node);
  // Evaluation is what runs getters.
  if (frame.flow.names.isAccessorName(key)) evaluate(node, frame);
  if (!writer) return recordRead(owner, key, { node, frame }, effects);
  // Rewinding a regular expression is how one that is shared is used safely.
  if (key !== "lastIndex") recordWrites(owner, key, { node: writer, frame }, effects);
  const setters = declaredAccessors(key, { node, frame }).filter(({ site }) => site && ts.isSetAccessor(site.node));
  const args = isAssignment(writer) ? [evaluate(writer.right, frame)] : [];
  enterAll(setters, { receiver: owner, args }, { node: writer, frame });
}

function traceCall(node: ts.CallExpression, frame: Frame, effects: Effects): void {
  evaluate(node, frame);
  const { functions, builtin } = resolveCallee(node, frame);
  const place = { node, frame };
  if (functions.length > 0) return traceBoundBuiltins(functions, place, effects);
  if (builtin ? changesReceiver(builtin) : isUntypedArrayWrite(node, frame)) {
    recordWrites(evaluate(receiverOf(node), frame), ANY_KEY, place, effects);
  } else if (builtin && (changesFirstArgument(builtin) || borrowsWrite(builtin, node, frame))) {
    recordWrites(evaluate(node.arguments[0], frame), ANY_KEY, place, effects);
  }
}

/** `list.push.bind(list)`. */
function traceBoundBuiltins(callee: Value, place: Place, effects: Effects): void {
  for (const { site } of callee) {
    if (site?.kind !== "bound") continue;
    const bound = builtinName(calleeSymbols(receiverOf(site.node) ?? site.node, site.frame.flow.checker)[0]);
    if (bound && changesReceiver(bound)) recordWrites(boundValues(site, true)[0] ?? [], ANY_KEY, place, effects);
  }
}

function isUntypedArrayWrite(call: ts.CallExpression, { flow }: Frame): boolean {
  const callee = unwrap(call.expression);
  if (!isAccess(callee) || !ARRAY_WRITES.has(keyOfAccess(callee)) || !isDiscarded(call)) return false;
  return (flow.checker.getTypeAtLocation(callee.expression).flags & ts.TypeFlags.Any) !== 0;
}

/** `Array.prototype.push.apply(list, more)`. */
function borrowsWrite(builtin: string, call: ts.CallExpression, { flow }: Frame): boolean {
  if (builtin !== "Function.call" && builtin !== "Function.apply") return false;
  const borrowed = builtinName(calleeSymbols(receiverOf(call) ?? call, flow.checker)[0]);
  return borrowed !== undefined && changesReceiver(borrowed);
}

function recordWrites(target: Value, key: string, place: Place, effects: Effects): void {
  for (const { origin } of target) if (origin) effects.writes.push({ ...place, origin: extendOrigin(origin, key) });
}

function recordRead(owner: Value, key: string, place: Place, effects: Effects): void {
  const origin = owner.find((ref) => ref.origin)?.origin;
  if (origin) effects.reads.push({ ...place, key, origin });
}
