import { ts } from "ts-morph";
import { rddcMethodOf } from "../../find/shipments.js";
import { builtinName, calleeSymbols, isPrimitive } from "../builtins.js";
import {
  isAccess,
  keyOfAccess,
  receiverOf,
  returnedExpressions,
  splitAccess,
  unwrap,
  yieldsOf,
  type FunctionNode,
} from "../syntax.js";
import { evaluate, oneOf } from "./evaluate.js";
import type { Frame, Inputs, Place } from "./frames.js";
import { callLibrary } from "./library.js";
import { collection } from "./literals.js";
import { asReceiver, declaredFunction, iterate } from "./properties.js";
import { NOTHING, objectAt, withOrigin, type BoundSite, type Value } from "./values.js";
import { thisValue } from "./variables.js";

/** What a call runs: functions of the project, or else perhaps a built-in one. */
export interface Callee {
  readonly functions: Value;
  readonly builtin?: string;
}

export function resolveCallee(call: ts.CallExpression, frame: Frame): Callee {
  const known = evaluate(call.expression, frame).filter(
    ({ site }) => site?.kind === "function" || site?.kind === "bound",
  );
  if (known.length > 0) return { functions: known };
  const { checker } = frame.flow;
  const symbols = calleeSymbols(call.expression, checker);
  const functions = symbols
    .flatMap((symbol) => symbol.declarations ?? [])
    .flatMap((each) => declaredFunction(each, frame));
  return { functions, builtin: builtinName(symbols[0]) ?? builtinOfReceiver(call, frame) };
}

/** Behind `any` or an interface, the expression that made the receiver still tells what it is. */
function builtinOfReceiver(call: ts.CallExpression, frame: Frame): string | undefined {
  const callee = unwrap(call.expression);
  if (!isAccess(callee)) return undefined;
  return evaluate(callee.expression, frame)
    .map(({ site, origin }) => site?.node ?? (origin?.path.length === 0 ? origin.use : undefined))
    .map((node) => node && builtinName(frame.flow.checker.getTypeAtLocation(node).getProperty(keyOfAccess(callee))))
    .find((name) => name !== undefined);
}

export function resultOfCall(call: ts.CallExpression, frame: Frame): Value {
  if (call.expression.kind === ts.SyntaxKind.SuperKeyword) return NOTHING;
  const place = { node: call, frame };
  const { functions, builtin } = resolveCallee(call, frame);
  if (functions.length > 0) {
    const frames = enterAll(
      functions,
      { receiver: receiverValue(call, frame), args: evaluateArguments(call, frame) },
      place,
    );
    return isPrimitive(frame.flow.checker.getTypeAtLocation(call)) ? NOTHING : frames.flatMap(resultOf);
  }
  if (builtin === undefined && rddcMethodOf(call, frame.flow.checker) === "broadcast") {
    return objectAt(call, frame, (key) => (key === "value" ? evaluate(call.arguments[0], frame) : NOTHING));
  }
  return callLibrary(builtin, call, frame);
}

function receiverValue(call: ts.CallExpression, frame: Frame): Value {
  const receiver = receiverOf(call);
  if (receiver?.kind === ts.SyntaxKind.SuperKeyword) return thisValue(receiver, frame);
  return asReceiver(evaluate(receiver, frame), { node: call, frame });
}

export function evaluateArguments(call: ts.CallExpression | ts.NewExpression, frame: Frame): Value[] {
  const { checker } = frame.flow;
  return (call.arguments ?? []).map((argument) => {
    if (ts.isSpreadElement(argument)) return iterate(argument.expression, frame);
    const value = evaluate(argument, frame);
    return value.length > 0 && isPrimitive(checker.getTypeAtLocation(argument)) ? NOTHING : value;
  });
}

/** What the functions in `callee` return. */
export function callValue(callee: Value, inputs: Inputs, place: Place): Value {
  return enterAll(callee, inputs, place).flatMap(resultOf);
}

/** The frames in which the functions in `callee` run. */
export function enterAll(callee: Value, inputs: Inputs, place: Place, inTask = place.frame.inTask): Frame[] {
  return callee.flatMap(({ site }) => {
    if (site?.kind === "function") {
      const receiver = ts.isArrowFunction(site.node) ? NOTHING : inputs.receiver;
      return [place.frame.flow.enter(site, { receiver, args: inputs.args }, place, inTask)];
    }
    if (site?.kind !== "bound") return [];
    const [receiver = NOTHING, ...args] = boundValues(site, inTask);
    const from = site.frame.inTask === inTask ? place : site;
    return enterAll(site.target, { receiver, args: [...args, ...inputs.args] }, from, inTask);
  });
}

/** What the driver binds to a function travels with it, as a capture does. */
export function boundValues({ node, frame }: BoundSite, inTask: boolean): Value[] {
  return evaluateArguments(node, frame).map((value, index) => {
    if (!inTask || frame.inTask) return value;
    const use = node.arguments[index];
    const { root, path } = splitAccess(use);
    const held = withOrigin(value, { owner: "driver", holder: frame.flow.names.variableAt(root) ?? root, path, use });
    return index === 0 ? asReceiver(held, { node, frame }) : held;
  });
}

function resultOf(frame: Frame): Value {
  const fn = frame.scope as FunctionNode;
  // In its own frame's table, a function stands for its result.
  return frame.flow.recursion.solve(frame.values, fn, NOTHING, () =>
    fn.asteriskToken
      ? collection({ node: fn, frame }, () => yielded(fn, frame))
      : frame.flow.distinct(oneOf(returnedExpressions(fn), frame)),
  );
}

function yielded(fn: FunctionNode, frame: Frame): Value {
  return yieldsOf(fn).flatMap(({ asteriskToken, expression }) =>
    asteriskToken && expression ? iterate(expression, frame) : evaluate(expression, frame),
  );
}
