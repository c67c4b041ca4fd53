// Calls: inlined where the callee's body is known, replaced where it is a built-in that the fuser knows, else made.
import { call, propertyAccess } from "../code/syntax.js";
import { Confluence } from "../confluence.js";
import { GiveUp, type Emitter } from "../emitter.js";
import { real } from "../materialise.js";
import { countingOf } from "../support/counter.js";
import type { Call, Expression, FunctionDefinition, Member, Template } from "../template.js";
import { code, typeOf, UNDEFINED, type Code, type Scope, type Value } from "../values.js";
import { callArrayMethod } from "./array-methods.js";
import { constructInstance } from "./classes.js";
import { pin } from "./convert.js";
import { callCounting } from "./counting.js";
import { evaluate, evaluateItems, evaluateObject } from "./expressions.js";
import { enterScope, hasReceiver, setReceiver, siteOf, type Arrive, type Frame } from "./frame.js";
import { callIntrinsic, callKnownMethod, constructDate, isIntrinsic } from "./intrinsics.js";
import { readMember } from "./members.js";
import { confirm, seenProperty } from "./outside.js";
import { bind, namesIn } from "./patterns.js";
import { executeBlock } from "./statements.js";
import { callStringMethod, isStringCall } from "./string-methods.js";

const MAX_DEPTH = 10;

/** `orEmpty` says that a null result would be replaced by `[]`. */
export function evaluateCall(frame: Frame, expression: Call, arrive: Arrive, orEmpty: boolean = false): void {
  const { callee } = expression;
  if (expression.is === "call" && callee.is === "member") return callMethod(frame, expression, callee, arrive, orEmpty);
  const fn = evaluate(frame, callee);
  const args = evaluateItems(frame, expression.args);
  const callSite = { site: siteOf(frame, expression.at), name: nameOf(callee) };
  if (expression.is === "call") applyValue(frame, fn, args, arrive, callSite);
  else
    arrive(
      constructDate(frame.out, fn, args) ?? constructInstance(frame, fn, args) ?? construct(frame, fn, args, callSite),
    );
}

function construct(frame: Frame, type: Value, args: readonly Value[], callSite: CallSite): Value {
  const seen = type.kind === "code" && type.seen?.certain ? type.seen.value : undefined;
  if (typeof seen !== "function" || !Object.hasOwn(seen, "prototype"))
    throw new GiveUp(`uses \`new ${callSite.name}\``);
  return makeCall(
    frame,
    `new ${real(frame.out, type)}`,
    args,
    { ...callSite, name: `new ${callSite.name}` },
    frame.out.failure,
  );
}

/** From here on the row cannot start again. */
function makeCall(
  { out }: Frame,
  callee: string,
  args: readonly Value[],
  { name, site }: CallSite,
  why: string,
): Value {
  out.effect(`calls \`${name}\`, which ${why}`);
  out.note(`\`${name}\` is called, since it ${why}`);
  return out.declare("unknown", call(callee, ...args.map((arg) => real(out, arg))), "result", site);
}

function nameOf(callee: Expression): string {
  if (callee.is === "member" && callee.key.is === "literal")
    return `${nameOf(callee.object)}.${String(callee.key.value)}`;
  return callee.is === "name" ? callee.name : "…";
}

/** How to make the call for real, if it comes to that. */
interface CallSite {
  readonly site: string;
  readonly name: string;
  readonly method?: { readonly receiver: Value; readonly key: string };
}

/** What an inlined function is given besides its arguments. */
export interface Binding extends Pick<Frame, "callParent"> {
  /** Without it, a function that reads its own `this` is not inlined. */
  readonly receiver?: Value;
}

/** The body of a function that came through the compiler, and what its free names mean. */
export function readableFunction(out: Emitter, fn: unknown): { template: Template; scope: Scope } | undefined {
  const inspected = typeof fn === "function" ? out.inspect(fn) : undefined;
  const template = inspected?.template as Template | undefined;
  return template && { template, scope: { variables: new Map(), captures: inspected!.captures, file: template.file } };
}

export function applyValue(
  frame: Frame,
  callee: Value,
  args: readonly Value[],
  arrive: Arrive,
  callSite?: CallSite,
  receiver: Value | undefined = callSite?.method?.receiver,
): void {
  const { out } = frame;
  if (callee.kind === "closure") return inlineBody(frame, callee.definition, callee.scope, args, arrive);
  const fn = callee.kind === "code" ? callee.seen?.value : undefined;
  if (callee.kind !== "code" || typeof fn !== "function")
    throw new GiveUp(`calls \`${callSite?.name ?? "…"}\`, which is not known in advance`);

  const inline = (into: Arrive): void => {
    const counting = countingOf(fn);
    if (counting) return into(callCounting(out, callee, counting, args));
    const readable = readableFunction(out, fn);
    if (!readable && !isIntrinsic(fn)) throw new GiveUp("cannot be seen into");
    confirm(out, callee);
    if (readable) inlineBody(frame, readable.template, readable.scope, args, into, { receiver });
    else into(callIntrinsic(out, fn, args));
  };
  if (!callSite) return inline(arrive);

  const returns = new Confluence(out);
  if (out.attempt(() => (inline(returns.arrive), returns.arrivals.length > 0 || giveUp(out.failure))))
    return forward(frame, returns, arrive);
  const { method } = callSite;
  const target = method ? propertyAccess(real(out, method.receiver), method.key) : out.read(callee);
  arrive(makeCall(frame, target, args, callSite, out.failure));
}

function giveUp(reason: string): never {
  throw new GiveUp(reason);
}

function forward({ out }: Frame, returns: Confluence, arrive: Arrive): void {
  for (const arrival of returns.arrivals) {
    out.resume(arrival);
    arrive(arrival.value);
  }
}

/** Calls a function that must be inlined, and joins its results. */
export function applyCallback(frame: Frame, callback: Value, args: readonly Value[], receiver?: Value): Value {
  const results = new Confluence(frame.out);
  applyValue(frame, callback, args, results.arrive, undefined, receiver);
  return results.result();
}

export function inlineBody(
  caller: Frame,
  { parameters, body, isGenerator, hasReceiver: bindsThis }: FunctionDefinition,
  scope: Scope,
  args: readonly Value[],
  arrive: Arrive,
  { receiver, callParent }: Binding = {},
): void {
  const { out, depth } = caller;
  if (isGenerator && !caller.iterates) throw new GiveUp("uses yield");
  if (depth === MAX_DEPTH) throw new GiveUp("is recursive, or nests calls too deeply");
  const returns = new Confluence(out);
  const names = parameters.flatMap(({ pattern }) => namesIn(pattern).map((name): [string, boolean] => [name, true]));
  if (bindsThis) names.push(["this", false]);
  const frame = enterScope({ out, scope, depth: depth + 1, returns, callParent }, names);
  if (bindsThis && receiver) setReceiver(frame, receiver);
  const { unrolling } = out;
  out.unrolling = false;
  parameters.forEach((binding, index) => bind(frame, binding, args[index] ?? UNDEFINED));
  if (executeBlock(frame, body)) returns.arrive();
  out.unrolling = unrolling;
  forward(caller, returns, (result) => {
    if (callParent && !hasReceiver(frame)) throw new GiveUp("may not call `super`");
    arrive(result);
  });
}

function callMethod(frame: Frame, expression: Call, callee: Member, arrive: Arrive, orEmpty: boolean): void {
  const { out } = frame;
  const receiver = evaluateObject(frame, callee);
  const key = evaluate(frame, callee.key);
  const name = key.kind === "constant" ? String(key.value) : giveUp("calls a method by a computed name");
  const evaluateArgs = (): Value[] => evaluateItems(frame, expression.args);
  const view = out.look(receiver);
  const seen = view.kind === "code" ? seenProperty(view, name)?.value : undefined;

  if (isStringCall(view, name)) return callStringMethod(out, receiver, name, evaluateArgs(), arrive, orEmpty);
  const isRealArray =
    view.kind === "code" && Array.isArray(view.seen?.value) && seen === Reflect.get(Array.prototype, name);
  const known = callKnownMethod(out, receiver, name, evaluateArgs);
  if (known) return arrive(known);
  if (view.kind === "tuple" || view.kind === "sequence" || isRealArray)
    return arrive(callArrayMethod(frame, receiver, name, evaluateArgs()));
  const site = siteOf(frame, expression.at);
  const callSite = { site, name: nameOf(callee) };
  if (view.kind === "instance") {
    const fn = readMember(out, receiver, key, site);
    return applyValue(frame, fn, evaluateArgs(), arrive, { ...callSite, method: { receiver, key: name } });
  }
  if (typeof seen !== "function") {
    const method = checkedMethod(out, receiver, name, nameOf(callee));
    return arrive(makeCall(frame, method, evaluateArgs(), callSite, "cannot be seen into"));
  }
  const holder = pin(out, view as Code);
  const fn: Value =
    isIntrinsic(seen) || readableFunction(out, seen) || countingOf(seen)
      ? readMember(out, receiver, key, site)
      : { ...code("unknown", propertyAccess(holder.source, name)), seen: { value: seen, certain: false } };
  applyValue(frame, fn, evaluateArgs(), arrive, { ...callSite, method: { receiver: holder, key: name } });
}

/** An expression for a method that is known to exist: the error for a missing one would name our variables. */
function checkedMethod(out: Emitter, receiver: Value, name: string, shown: string): string {
  if (!out.effectsAllowed) throw new GiveUp(`calls \`${shown}\``);
  const object = out.declare("unknown", real(out, receiver), "object").source;
  const view = out.look(receiver);
  const example: unknown = { string: "", number: 0, boolean: false, primitive: undefined, unknown: undefined }[
    typeOf(view)
  ];
  const isSure = example !== undefined && typeof Reflect.get(Object(example) as object, name) === "function";
  if (!isSure && !out.state.fallback) throw new GiveUp(`calls \`${shown}\``);
  if (!isSure) out.guard(`${object} != null && typeof ${propertyAccess(object, name)} === "function"`);
  return propertyAccess(object, name);
}
