import { ts } from "ts-morph";
import { isPrimitive } from "../builtins.js";
import { isNamespace } from "../names.js";
import {
  contains,
  isAssignment,
  isFunction,
  keyOfBinding,
  parametersOf,
  receiverOf,
  scopeOf,
  wrapped,
} from "../syntax.js";
import { evaluateArguments } from "./calls.js";
import { anyInstance } from "./classes.js";
import { callableValue, evaluate, evaluateOnDriver } from "./evaluate.js";
import type { Frame } from "./frames.js";
import { collection } from "./literals.js";
import { elementsOf, iterate, readProperty } from "./properties.js";
import { hasOrigin, NOTHING, objectAt, withOrigin, withoutOrigin, type Value } from "./values.js";

/** Whether code in `frame` that names `variable` is a task reaching for something of the driver's. */
export function isCaptured(variable: ts.Declaration, frame: Frame): boolean {
  return frame.inTask && !isNamespace(variable) && !frame.flow.frameOf(scopeOf(variable), frame).inTask;
}

/** What `variable` holds where `use` names it. */
export function variableValue(variable: ts.Declaration, use: ts.Node, frame: Frame): Value {
  const value = reachingValue(variable, use, frame.flow.frameOf(scopeOf(variable), frame));
  if (!isCaptured(variable, frame) || isPrimitive(frame.flow.checker.getTypeAtLocation(use))) return value;
  return withOrigin(value, { owner: "driver", holder: variable, path: [], use });
}

/** The frame whose `this` the code in `frame` sees. */
export function thisFrame(frame: Frame): Frame {
  while (frame.parent && ts.isArrowFunction(frame.scope)) frame = frame.parent;
  return frame;
}

export function thisValue(use: ts.Node, frame: Frame): Value {
  const home = thisFrame(frame);
  const value = home.inputs?.receiver ?? anyReceiver(home);
  return frame.inTask && !home.inTask ? withOrigin(value, { owner: "driver", holder: use, path: [], use }) : value;
}

/** Every `this` that the driver calls a method with. */
function anyReceiver(home: Frame): Value {
  const { flow, scope } = home;
  if (ts.isSourceFile(scope)) return NOTHING;
  if (ts.isClassLike(scope)) return anyInstance(scope, flow);
  // The body stands for the method's `this` in the table: it is no expression.
  return flow.recursion.solve(home.values, scope.body as ts.Node, NOTHING, () => {
    const calls = flow.names.callsOf(scope).filter(ts.isCallExpression);
    const receivers = flow.distinct(calls.flatMap((call) => evaluateOnDriver(receiverOf(call), flow)));
    if (receivers.length > 0) return receivers;
    if (ts.isObjectLiteralExpression(scope.parent)) return evaluateOnDriver(scope.parent, flow);
    return ts.isClassLike(scope.parent) ? anyInstance(scope.parent, flow) : NOTHING;
  });
}

/** The values of those definitions of `variable` that reach `use`. */
function reachingValue(variable: ts.Declaration, use: ts.Node, home: Frame): Value {
  const sameScope = scopeOf(use) === home.scope;
  const writes = home.flow.names
    .writesOf(variable)
    .filter((write) => !sameScope || write.end <= use.pos || scopeOf(write) !== home.scope);
  const last = writes.findLastIndex((write) => dominates(write, use));
  const definitions = last < 0 ? [variable, ...writes] : writes.slice(last);
  const values = definitions.map((each) => (each === variable ? declaredValue(variable, home) : assigned(each, home)));
  // `if (xs === shared) xs = [...xs]` copies before it writes: after it, `xs` is not certainly shared.
  const ownValues = definitions.filter((_, index) => !hasOrigin(values[index]));
  return values.flatMap((value, index) =>
    hasOrigin(value) && ownValues.some((later) => dominates(definitions[index], later)) ? withoutOrigin(value) : value,
  );
}

function assigned(write: ts.Node, home: Frame): Value {
  if (!isAssignment(write) || !ts.isIdentifier(write.left)) return NOTHING;
  if (scopeOf(write) === home.scope) return evaluate(write, home);
  return home.inTask ? NOTHING : evaluateOnDriver(write.right, home.flow);
}

/** Whether the definition `first` has always run by the time `then` does. */
function dominates(first: ts.Node, then: ts.Node): boolean {
  if (first.end > then.pos) return false;
  if (ts.isParameter(first) || ts.isVariableDeclaration(first) || ts.isBindingElement(first)) return true;
  const statement = wrapped(first).parent;
  return ts.isExpressionStatement(statement) && contains(statement.parent, then) && "statements" in statement.parent;
}

/** What a declaration gives its name or pattern. */
export function declaredValue(declaration: ts.Node, frame: Frame): Value {
  if (isFunction(declaration) || ts.isClassLike(declaration)) return callableValue(declaration, frame);
  return frame.flow.recursion.solve(frame.values, declaration, NOTHING, () => {
    if (ts.isExportAssignment(declaration)) return evaluate(declaration.expression, frame);
    if (ts.isParameter(declaration)) return parameterValue(declaration, frame);
    if (ts.isBindingElement(declaration)) return bindingValue(declaration, frame);
    if (!ts.isVariableDeclaration(declaration)) return NOTHING;
    const loop = declaration.parent.parent;
    return ts.isForOfStatement(loop) ? iterate(loop.expression, frame) : evaluate(declaration.initializer, frame);
  });
}

function parameterValue(parameter: ts.ParameterDeclaration, frame: Frame): Value {
  const { flow } = frame;
  const index = parametersOf(parameter.parent).indexOf(parameter);
  const calls = frame.inputs
    ? [frame.inputs.args]
    : flow.names.callsOf(frame.scope).map((call) => evaluateArguments(call, flow.open(scopeOf(call))));
  if (parameter.dotDotDotToken) {
    const rest = calls.flatMap((args) => args.slice(index).flat());
    return rest.length === 0 ? NOTHING : collection({ node: parameter, frame }, () => rest);
  }
  const given = calls.flatMap((args) => args[index] ?? NOTHING);
  const isGiven = index < (frame.inputs?.args.length ?? 0);
  return flow.distinct(isGiven ? given : [...given, ...evaluate(parameter.initializer, frame)]);
}

function bindingValue(element: ts.BindingElement, frame: Frame): Value {
  const pattern = element.parent;
  const whole = declaredValue(pattern.parent, frame);
  const place = { node: element, frame };
  if (!element.dotDotDotToken) {
    return [...readProperty(whole, keyOfBinding(element), place), ...evaluate(element.initializer, frame)];
  }
  if (whole.length === 0) return NOTHING;
  if (ts.isArrayBindingPattern(pattern)) return collection(place, () => elementsOf(whole, place));
  return objectAt(element, frame, (key) => readProperty(whole, key, place));
}
