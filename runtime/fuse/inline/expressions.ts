// Evaluates an expression as far as can be done now, and writes code for the rest.
import { Confluence } from "../confluence.js";
import { GiveUp, type Emitter } from "../emitter.js";
import type { Expression, Item, Member, Name, Spread } from "../template.js";
import { constant, hasNames, named, typeOf, UNDEFINED, type PlainRecord, type Value } from "../values.js";
import { evaluateCall } from "./calls.js";
import { readProperty } from "./classes.js";
import { toNumber } from "./convert.js";
import { assignName, readName, siteOf, storable, type Arrive, type Frame } from "./frame.js";
import { hasProperty, withProperty, writeMember } from "./members.js";
import { arithmetic, binary, concatenate, unary } from "./operators.js";
import { nameText } from "./patterns.js";
import { branchOnTruth, isNullish } from "./truth.js";

/** V8 does not optimise a function past some size, and the time spent here must stay small. */
const MAX_SIZE = 5000;
const MAX_WORK = 100_000;

type ExpressionOf<Is> = Extract<Expression, { is: Is }>;

export function evaluate(frame: Frame, expression: Expression): Value {
  const { out } = frame;
  if (++out.size > MAX_SIZE || ++out.work > MAX_WORK) throw new GiveUp("is too large");
  switch (expression.is) {
    case "literal":
      return constant(expression.value);
    case "name":
      return readName(frame, expression.name);
    case "member":
      return readProperty(
        frame,
        evaluateObject(frame, expression),
        evaluate(frame, expression.key),
        siteOf(frame, expression.at),
      );
    case "regex":
      return { kind: "regex", value: new RegExp(expression.source, expression.flags) };
    case "function":
      return { kind: "closure", definition: expression.definition, scope: frame.scope };
    case "array":
      return out.create({
        kind: "tuple",
        items: evaluateItems(frame, expression.items).map((item) => storable(item, "item")),
      });
    case "object":
      return out.create(
        expression.properties.reduce<PlainRecord>((record, property) => addProperty(frame, record, property), {
          kind: "record",
          names: [],
          items: [],
        }),
      );
    case "interpolate":
      return concatenate(
        out,
        expression.parts.map((part) => evaluate(frame, part)),
      );
    case "unary":
      return unary(out, expression.operator, evaluate(frame, expression.value));
    case "binary":
      return binary(
        out,
        expression.operator,
        evaluate(frame, expression.left),
        evaluate(frame, expression.right),
        siteOf(frame, expression.at),
      );
    case "in":
      return hasProperty(out, evaluate(frame, expression.key), evaluate(frame, expression.object));
    case "assign":
      return assign(frame, expression);
    case "increment":
      return increment(frame, expression);
    case "sequence":
      evaluate(frame, expression.first);
      return evaluate(frame, expression.second);
    case "super":
      if (!frame.callParent) throw new GiveUp("calls `super` from an inner function");
      frame.callParent(frame, evaluateItems(frame, expression.args));
      return readName(frame, "this");
    case "unsupported":
      throw new GiveUp(`uses ${expression.what}`);
    default: {
      const results = new Confluence(out);
      evaluateInto(frame, expression, results.arrive);
      return results.result();
    }
  }
}

/** Does not join the paths through the expression, so that each can go on with what is known on it. */
export function evaluateInto(frame: Frame, expression: Expression, arrive: Arrive): void {
  const { out } = frame;
  switch (expression.is) {
    case "call":
    case "new":
      return evaluateCall(frame, expression, arrive);
    case "logical":
      return logical(frame, expression, arrive);
    case "conditional":
      return choose(
        frame,
        expression.test,
        () => evaluateInto(frame, expression.yes, arrive),
        () => evaluateInto(frame, expression.no, arrive),
      );
    case "chain": {
      const skipped = new Confluence(out);
      evaluateInto({ ...frame, chain: skipped }, expression.value, arrive);
      if (skipped.join()) arrive(UNDEFINED);
      return;
    }
    default:
      arrive(evaluate(frame, expression));
  }
}

/** Sends each path through a condition to one of two places. */
export function test(frame: Frame, condition: Expression, yes: Confluence, no: Confluence): void {
  if (condition.is === "unary" && condition.operator === "!") return test(frame, condition.value, no, yes);
  evaluateInto(frame, condition, (value) =>
    branchOnTruth(
      frame.out,
      value,
      () => yes.arrive(),
      () => no.arrive(),
    ),
  );
}

/** Both arms must end their paths. */
export function choose(frame: Frame, condition: Expression, yes: () => void, no: () => void): void {
  const { out } = frame;
  const ways = [new Confluence(out, "then"), new Confluence(out, "otherwise")];
  test(frame, condition, ways[0], ways[1]);
  const isOpen = ways.every((way) => way.arrivals.length > 0);
  [yes, no].forEach((arm, index) => {
    if (!ways[index].join()) return;
    if (isOpen) orLeave(out, arm);
    else arm();
  });
}

/** A branch that cannot be inlined is left to the general path, on the chance that it is seldom taken. */
export function orLeave(out: Emitter, arm: () => void): void {
  if (out.attempt(() => (arm(), true))) return;
  if (!out.state.fallback || !out.mayLeaveBranches) throw new GiveUp(out.failure);
  out.note(`a branch is left to the general path, since it ${out.failure}`);
  out.jump("break", out.state.fallback);
}

function logical(frame: Frame, { operator, left, right }: ExpressionOf<"logical">, arrive: Arrive): void {
  const { out } = frame;
  const undecided = new Confluence(out, "undecided");
  let isOpen = false;
  const orEmpty = operator !== "&&" && right.is === "array" && right.items.length === 0;
  if (left.is === "call") evaluateCall(frame, left, decide, orEmpty);
  else evaluateInto(frame, left, decide);
  if (!undecided.join()) return;
  if (isOpen) orLeave(out, () => evaluateInto(frame, right, arrive));
  else evaluateInto(frame, right, arrive);

  function decide(result: Value): void {
    const goOn = (): void => undecided.arrive();
    const isBoolean = typeOf(out.look(result)) === "boolean";
    const value = isBoolean ? result : named(result, "value");
    const stop = (): void => {
      isOpen = true;
      arrive(isBoolean && operator !== "??" ? constant(operator === "||") : value);
    };
    if (operator === "??") branchOnTruth(out, isNullish(out, value), goOn, stop);
    else branchOnTruth(out, value, operator === "&&" ? goOn : stop, operator === "&&" ? stop : goOn);
  }
}

/** The `a` of `a.b` or `a?.b`. */
export function evaluateObject(frame: Frame, { object, optional }: Member): Value {
  const { out, chain } = frame;
  const value = named(evaluate(frame, object), "object");
  if (!optional) return value;
  const present = new Confluence(out);
  branchOnTruth(
    out,
    isNullish(out, value),
    () => chain!.arrive(),
    () => present.arrive(),
  );
  // What follows would be unreachable, which an expression has no way to say.
  if (!present.join()) throw new GiveUp("reads from what is always null");
  return value;
}

export function evaluateItems(frame: Frame, items: readonly Item[]): Value[] {
  return items.flatMap((item) => {
    if (item.is !== "spread") return [evaluate(frame, item)];
    const view = frame.out.look(evaluate(frame, item.value));
    if (view.kind !== "tuple") throw new GiveUp("spreads an array of unknown length");
    return view.items;
  });
}

function addProperty(frame: Frame, record: PlainRecord, property: readonly [string, Expression] | Spread): PlainRecord {
  if (!("is" in property)) {
    const [name, value] = property;
    return withProperty(record, name, storable(nameText(evaluate(frame, value), name), name));
  }
  const view = frame.out.look(evaluate(frame, property.value));
  if (!hasNames(view)) throw new GiveUp("spreads an object of unknown layout");
  return view.names.reduce((result, name, index) => withProperty(result, name, view.items[index]), record);
}

function reference(frame: Frame, target: Name | Member): { read(): Value; write(value: Value): void } {
  if (target.is === "name")
    return { read: () => readName(frame, target.name), write: (value) => assignName(frame, target.name, value) };
  const object = evaluate(frame, target.object);
  const key = evaluate(frame, target.key);
  return {
    read: () => readProperty(frame, object, key, siteOf(frame, target.at)),
    write: (value) => writeMember(frame.out, object, key, value),
  };
}

function assign(frame: Frame, { target, operator, value, at }: ExpressionOf<"assign">): Value {
  const { read, write } = reference(frame, target);
  const result = operator
    ? binary(frame.out, operator, read(), evaluate(frame, value), siteOf(frame, at))
    : evaluate(frame, value);
  write(result);
  return read();
}

function increment(frame: Frame, { target, by, prefix }: ExpressionOf<"increment">): Value {
  const { read, write } = reference(frame, target);
  const before = toNumber(frame.out, read());
  write(arithmetic(frame.out, "+", before, constant(by)));
  return prefix ? read() : before;
}
