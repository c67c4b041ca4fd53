// Each function here returns whether control can reach the statement after.
import { Confluence, type Arrival } from "../confluence.js";
import { GiveUp } from "../emitter.js";
import type { ForOfLoop, Statement } from "../template.js";
import { named, type Value } from "../values.js";
import { equals } from "./compare.js";
import { choose, evaluate, evaluateInto, orLeave, test } from "./expressions.js";
import { enterScope, type Frame } from "./frame.js";
import { emitLoop, forEachItem } from "./loops.js";
import { bindPattern, namesIn } from "./patterns.js";
import { branchOnTruth } from "./truth.js";

const MAX_OUTCOMES = 8;

function declaredIn(body: readonly Statement[]): [string, boolean][] {
  return body.flatMap((statement) =>
    statement.is === "declare"
      ? namesIn(statement.pattern).map((name): [string, boolean] => [name, statement.mutable ?? false])
      : [],
  );
}

export function executeBlock(outer: Frame, body: readonly Statement[]): boolean {
  // Made before the block's variables, so that they end with it.
  const after = new Confluence(outer.out);
  executeFrom(enterScope(outer, declaredIn(body)), body, after);
  return after.join() !== undefined;
}

function executeFrom(frame: Frame, body: readonly Statement[], after: Confluence): void {
  const { out } = frame;
  for (const [index, statement] of body.entries()) {
    const isTestedAtOnce = statement.is === "declare" && ["if", "return"].includes(body[index + 1]?.is);
    if (!isTestedAtOnce) {
      if (execute(frame, statement)) continue;
      return;
    }
    const results = new Confluence(out);
    evaluateInto(frame, statement.value, results.arrive);
    if (!isObjectOrNothing(results.arrivals)) {
      bindPattern(frame, statement.pattern, results.result());
      continue;
    }
    // Joining these would make the object, so each gets its own copy of the rest, most of which its test decides.
    for (const arrival of results.arrivals) {
      const goOn = (): void => {
        bindPattern(frame, statement.pattern, arrival.value);
        executeFrom(frame, body.slice(index + 1), after);
      };
      out.resume(arrival);
      if (arrival.value.kind === "constant") orLeave(out, goOn);
      else goOn();
    }
    return;
  }
  after.arrive();
}

/** As the results of a parser are: one unmade object, and null or undefined for each kind of bad input. */
function isObjectOrNothing(arrivals: readonly Arrival[]): boolean {
  const others = arrivals.filter(({ value }) => value.kind !== "constant" || (value.value ?? null) !== null);
  if (others.length !== 1 || arrivals.length === 1 || arrivals.length > MAX_OUTCOMES) return false;
  const [{ value, state }] = others;
  return value.kind === "virtual" && state.objects.get(value)?.kind !== "code";
}

function execute(frame: Frame, statement: Statement): boolean {
  const { out } = frame;
  switch (statement.is) {
    case "declare":
      bindPattern(frame, statement.pattern, evaluate(frame, statement.value));
      return true;
    case "evaluate":
      evaluate(frame, statement.value);
      return true;
    case "return":
      evaluateInto(frame, statement.value, frame.returns.arrive);
      return false;
    case "block":
      return executeBlock(frame, statement.body);
    case "if": {
      const after = new Confluence(out);
      const arm = (body: Statement | undefined) => (): void => {
        if (!body || execute(frame, body)) after.arrive();
      };
      choose(frame, statement.test, arm(statement.yes), arm(statement.no));
      return after.join() !== undefined;
    }
    case "try":
      return executeTry(frame, statement.body);
    case "switch":
      return executeSwitch(frame, statement);
    case "for":
      return emitLoop(out, {
        test: (yes, no) => (statement.test ? test(frame, statement.test, yes, no) : yes.arrive()),
        pass(breaks) {
          if (!executeBody(frame, statement.body, breaks)) return false;
          if (statement.update) evaluate(frame, statement.update);
          return true;
        },
      });
    case "for-of":
      return executeForOf(frame, statement);
    case "break":
    case "continue":
      (statement.is === "break" ? frame.breaks : frame.continues)!.arrive();
      return false;
    case "unsupported":
      throw new GiveUp(`uses ${statement.what}`);
  }
}

/** Code without effects cannot throw: it leaves by a guard instead, and the user's own function then catches. */
function executeTry(frame: Frame, body: Statement): boolean {
  const { out } = frame;
  const { effectsAllowed, catching } = out;
  out.effectsAllowed = false;
  out.catching = true;
  const goesOn = execute(frame, body);
  out.effectsAllowed = effectsAllowed;
  out.catching = catching;
  return goesOn;
}

function executeBody(frame: Frame, body: Statement, breaks: Confluence): boolean {
  const continues = new Confluence(frame.out, "pass");
  if (execute({ ...frame, breaks, continues }, body)) continues.arrive();
  return continues.join() !== undefined;
}

function executeForOf(outer: Frame, { pattern, source, body }: ForOfLoop): boolean {
  const enter = (): Frame =>
    enterScope(
      outer,
      namesIn(pattern).map((name) => [name, false]),
    );
  return forEachItem(outer.out, evaluate(enter(), source), (item: Value, _index, breaks) => {
    const frame = enter();
    bindPattern(frame, pattern, item);
    return executeBody(frame, body, breaks);
  });
}

function executeSwitch(outer: Frame, { value, cases }: Extract<Statement, { is: "switch" }>): boolean {
  const { out } = outer;
  const subject = named(evaluate(outer, value), "subject");
  const breaks = new Confluence(out);
  const frame = { ...enterScope(outer, declaredIn(cases.flatMap(({ body }) => body))), breaks };
  const entries = cases.map(() => new Confluence(out, "chosen"));
  const fellThrough = cases.every(({ test: label }, index) => {
    if (!label) return true;
    const missed = new Confluence(out);
    branchOnTruth(
      out,
      equals(out, subject, evaluate(frame, label), "==="),
      () => entries[index].arrive(),
      () => missed.arrive(),
    );
    return missed.join() !== undefined;
  });
  if (fellThrough) (entries[cases.findIndex(({ test: label }) => !label)] ?? breaks).arrive();
  cases.forEach(({ body }, index) => {
    if (entries[index].join() && body.every((statement) => execute(frame, statement)))
      (entries[index + 1] ?? breaks).arrive();
  });
  return breaks.join() !== undefined;
}
