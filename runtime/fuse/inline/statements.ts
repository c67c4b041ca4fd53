// Each function here returns whether control can reach the statement after.
import { Confluence } from "../confluence.js";
import { GiveUp } from "../emitter.js";
import type { ForOfLoop, Statement } from "../template.js";
import { named, type Value } from "../values.js";
import { equals } from "./compare.js";
import { choose, evaluate, evaluateInto, test } from "./expressions.js";
import { enterScope, type Frame } from "./frame.js";
import { emitLoop, forEachItem } from "./loops.js";
import { bindPattern, namesIn } from "./patterns.js";
import { branchOnTruth } from "./truth.js";

function declaredIn(body: readonly Statement[]): [string, boolean][] {
  return body.flatMap((statement) =>
    statement.is === "declare"
      ? namesIn(statement.pattern).map((name): [string, boolean] => [name, statement.mutable ?? false])
      : [],
  );
}

export function executeBlock(outer: Frame, body: readonly Statement[]): boolean {
  const frame = enterScope(outer, declaredIn(body));
  return body.every((statement) => execute(frame, statement));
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
