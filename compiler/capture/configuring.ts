// The code that may change a library's object, so that evaluating its initialiser again would not give its like.
import { ts } from "ts-morph";
import { evaluates, innermost, isAccess, isAssignment, rootOf, staticKey } from "./syntax.js";
import type { ModuleFacts } from "./types.js";

/** Methods that are called for a check or for output, and leave their object as it was. */
const READING_METHOD =
  /^(?:parse|safeParse|assert|check|validate|verify|test|is|has|get|format|compare|encode|decode|forEach|to[A-Z]|log|info|warn|error|debug|trace)/;
/** In one library these change their object, and in another they give a new one. */
const WRITING_METHOD =
  /^(?:add|set|put|use|register|define|insert|append|prepend|push|pop|shift|unshift|enqueue|dequeue|delete|remove|clear|reset|update|load|train|learn|enable|disable|subtract|startOf|endOf)(?:[A-Z]|$)/;

const CONDITIONS = new Set([
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
]);

export interface Change {
  /** What gives the object. */
  readonly subject: ts.Expression;
  /** If not, only a look at the object before and after can tell. */
  readonly isCertain: boolean;
  /** The subject's method that is called. */
  readonly method?: string;
}

/** What an effect configures: `x` in `x.use(plugin);`, `x.limit = 1;` and `addPlugins(x);`. */
export function configuredBy(effect: ts.Expression, facts: ModuleFacts): Change[] {
  const expression = innermost(effect);
  const within = (...parts: ts.Expression[]): Change[] => parts.flatMap((part) => configuredBy(part, facts));
  if (ts.isAwaitExpression(expression) || ts.isVoidExpression(expression)) return within(expression.expression);
  if (ts.isConditionalExpression(expression)) return within(expression.whenTrue, expression.whenFalse);
  if (isAssignment(expression)) return changesAlong(expression.left, true);
  if (ts.isBinaryExpression(expression)) {
    const { left, operatorToken, right } = expression;
    if (operatorToken.kind === ts.SyntaxKind.CommaToken) return within(left, right);
    return CONDITIONS.has(operatorToken.kind) ? within(right) : [];
  }
  if (!ts.isCallExpression(expression)) return [];
  const callee = innermost(expression.expression);
  if (READING_METHOD.test(staticKey(callee) ?? "")) return [];
  const root = rootOf(callee);
  const isPlugin = facts.libraries.has(facts.scopes.bindingOf(root))
    ? !/^(assert|expect)/.test(root.getText())
    : callee.getText() === "Object.assign";
  if (isPlugin) return expression.arguments.slice(0, 1).map((subject) => ({ subject, isCertain: true }));
  return changesAlong(callee, true);
}

/** What a call may change although its result is used: `x` in `x = x.add(y)` and `return x.set(key, value)`. */
export function perhapsConfiguredBy(node: ts.Node): Change[] {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
  return WRITING_METHOD.test(node.expression.name.text) ? changesAlong(node.expression, false) : [];
}

/** Each object on the way to a member: `a`, `a.b` and `a.b[0]` for `a.b[0].c`. What it constructs is new. */
function changesAlong(chain: ts.Expression, isCertain: boolean): Change[] {
  const root = rootOf(chain);
  if (!isAccess(chain) || evaluates(chain, (node) => ts.isNewExpression(node) && rootOf(node) === root)) return [];
  const changes: Change[] = [];
  for (
    let node: ts.Expression = chain;
    isAccess(node) || ts.isCallExpression(node);
    node = innermost(node.expression)
  ) {
    const subject = innermost(node.expression);
    // Wrapping a link of an optional chain would end the chain there, which only a `?.` after it makes up for.
    if (!isAccess(node) || (ts.isOptionalChain(subject) && !node.questionDotToken)) continue;
    if (!ts.isIdentifier(subject) && !isAccess(subject) && !ts.isCallExpression(subject)) continue;
    const isCallee = ts.isCallExpression(node.parent) && node.parent.expression === node;
    changes.push({ subject, isCertain, method: isCallee ? staticKey(node) : undefined });
  }
  return changes;
}
