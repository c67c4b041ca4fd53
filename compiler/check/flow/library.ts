// What the language's own functions give back, and what they hand to their callbacks.
import { ts } from "ts-morph";
import { isPlatform } from "../builtins.js";
import { receiverOf } from "../syntax.js";
import { callValue, enterAll, evaluateArguments } from "./calls.js";
import { evaluate } from "./evaluate.js";
import { NO_INPUTS, type Frame, type Place } from "./frames.js";
import { collection, container } from "./literals.js";
import { elementsOf, entryOf, iterate, readProperty } from "./properties.js";
import { NOTHING, objectAt, withoutOrigin, type Value } from "./values.js";

interface LibraryCall {
  readonly node: ts.CallExpression;
  readonly frame: Frame;
  readonly receiver: Value;
  readonly args: readonly Value[];
}

type Model = (call: LibraryCall) => Value;

const elements: Model = (call) => elementsOf(call.receiver, call);
const copy: Model = (call) => collection(call, () => elements(call));
const argumentElements: Model = (call) => elementsOf(call.args[0] ?? NOTHING, call);

function callBack(call: LibraryCall, args: readonly Value[], position = 0): Value {
  return callValue(call.args[position] ?? NOTHING, { receiver: call.args[position + 1] ?? NOTHING, args }, call);
}

/** A method that shows each element to a callback, and gives what `result` makes of the callback's results. */
function visiting(result: (call: LibraryCall, results: Value) => Value): Model {
  return (call) => result(call, callBack(call, [elements(call), NOTHING, call.receiver]));
}

function comparing(result: Model): Model {
  return (call) => {
    callBack(call, [elements(call), elements(call)]);
    return result(call);
  };
}

const reduce: Model = (call) => {
  const seed = call.node.arguments.length > 1 ? call.args[1] : elements(call);
  // The seed itself comes back only if the callback returns it, or there is nothing to reduce.
  const results = callValue(call.args[0], { receiver: NOTHING, args: [seed, elements(call)] }, call);
  return [...withoutOrigin(seed), ...results];
};

const arrayFrom: Model = (call) => {
  const source = iterate(call.node.arguments[0], call.frame);
  const items = call.args.length > 1 ? callBack(call, [source], 1) : source;
  return collection(call, () => items);
};

const assign: Model = (call) => {
  const [target, ...sources] = call.args;
  if (!ts.isObjectLiteralExpression(call.node.arguments[0])) return target;
  const isSetBy = (key: string, index: number): boolean =>
    call.frame.flow.checker.getTypeAtLocation(call.node.arguments[index]).getProperty(key) !== undefined;
  return container(call, (key) => {
    const last = call.args.findLastIndex((_, index) => isSetBy(key, index));
    return readProperty(last < 0 ? [...target, ...sources.flat()] : call.args[last], key, call);
  });
};

const MODELS = new Map(
  Object.entries<Model>({
    "Array.at Array.pop Array.shift Map.get": elements,
    "Array.slice Array.splice Array.toReversed Array.toSpliced Array.values Array.toArray Map.values Set.values Set.keys":
      copy,
    "Array.reverse Array.fill Array.subarray Buffer.subarray Map.set Set.add": (call) => call.receiver,
    "Array.concat": (call) => collection(call, () => elementsOf([...call.receiver, ...call.args.flat()], call)),
    "Array.flat": (call) => collection(call, () => elementsOf(elements(call), call)),
    "Array.entries Map.entries": (call) => collection(call, () => entryOf(elements(call), call)),
    "Array.forEach Array.some Array.every Array.findIndex Array.findLastIndex Map.forEach Set.forEach": visiting(
      () => NOTHING,
    ),
    "Array.find Array.findLast": visiting(elements),
    "Array.filter": visiting(copy),
    "Array.map": visiting((call, results) => collection(call, () => results)),
    "Array.flatMap": visiting((call, results) => collection(call, () => elementsOf(results, call))),
    "Array.sort": comparing((call) => call.receiver),
    "Array.toSorted": comparing(copy),
    "Array.reduce Array.reduceRight": reduce,
    "Array.from": arrayFrom,
    "lodash.forEach lodash.each lodash.forOwn": (call) => callBack(call, [argumentElements(call)], 1),
    "lodash.memoize lodash.once lodash.debounce lodash.throttle": (call) => call.args[0],
    "Object.assign": assign,
    "Object.freeze Object.seal Promise.resolve": (call) => call.args[0],
    "Object.values": (call) => collection(call, () => argumentElements(call)),
    "Object.entries": (call) => collection(call, () => entryOf(argumentElements(call), call)),
    "Object.fromEntries": (call) =>
      container(call, () => readProperty(iterate(call.node.arguments[0], call.frame), "1", call)),
    "Function.call": (call) => callValue(call.receiver, { receiver: call.args[0], args: call.args.slice(1) }, call),
    "Function.apply": (call) =>
      callValue(call.receiver, { receiver: call.args[0], args: spread(call.args[1] ?? NOTHING, call) }, call),
    "Function.bind": ({ node, frame, receiver }) => [{ site: { kind: "bound", node, frame, target: receiver } }],
  }).flatMap(([names, model]) => names.split(" ").map((name) => [name, model] as const)),
);

/** These take no argument; any other model needs one, which a program with a type error may leave out. */
const NEEDS_NO_ARGUMENT = /^(?:Array|Map|Set|Buffer)\.(?!from$|reduce)/;

function spread(list: Value, place: Place): Value[] {
  return ["0", "1", "2", "3"].map((index) => readProperty(list, index, place));
}

/** What a call of something other than the project's functions gives. */
export function callLibrary(builtin: string | undefined, node: ts.CallExpression, frame: Frame): Value {
  const model = builtin && (node.arguments.length > 0 || NEEDS_NO_ARGUMENT.test(builtin)) && MODELS.get(builtin);
  if (!model) return opaqueResult(node, frame);
  return model({ node, frame, receiver: evaluate(receiverOf(node), frame), args: evaluateArguments(node, frame) });
}

export function constructBuiltin(node: ts.NewExpression, frame: Frame): Value {
  const declaration = ts.isIdentifier(node.expression) ? frame.flow.names.declarationOf(node.expression) : undefined;
  const name = declaration && isPlatform(declaration) ? node.expression.getText() : undefined;
  if (name !== "Map" && name !== "Set") return opaqueResult(node, frame);
  const place = { node, frame };
  return collection(place, () => {
    const items = node.arguments?.length ? iterate(node.arguments[0], frame) : NOTHING;
    return name === "Map" ? readProperty(items, "1", place) : items;
  });
}

/** A library is taken to call the functions that a task hands it, and to change nothing else. */
function opaqueResult(node: ts.CallExpression | ts.NewExpression, frame: Frame): Value {
  if (!frame.inTask) return objectAt(node, frame, () => NOTHING);
  enterAll(evaluateArguments(node, frame).flat(), NO_INPUTS, { node, frame });
  return NOTHING;
}
