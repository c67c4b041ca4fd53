// A helper that works in place only when asked to, as in `sort(xs, { inPlace: false })`, is judged by what it is asked.
import { ts } from "ts-morph";
import { keyOfBinding, keyOfName, parametersOf, splitAccess, unwrap } from "../syntax.js";
import type { Frame, Place } from "./frames.js";

/** The value of `condition`, if it tests a parameter that the call sets to a literal or leaves out. */
export function flagValue(condition: ts.Expression, frame: Frame): boolean | undefined {
  if (ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken) {
    const value = flagValue(condition.operand, frame);
    return value === undefined ? undefined : !value;
  }
  const { names, checker } = frame.flow;
  const { root, path } = splitAccess(condition);
  const call = frame.caller?.node;
  const variable = names.variableAt(root);
  if (!variable || !call || !ts.isCallExpression(call) || call.arguments.some(ts.isSpreadElement)) return undefined;
  if (checker.getResolvedSignature(call)?.declaration !== frame.scope || names.writesOf(variable).length > 0)
    return undefined;
  const given = path.reduce(propertyOf, givenFor(variable, call, frame));
  if (given === "absent" || given?.kind === ts.SyntaxKind.FalseKeyword) return false;
  return given?.kind === ts.SyntaxKind.TrueKeyword ? true : undefined;
}

type Given = ts.Expression | "absent" | undefined;

function givenFor(binding: ts.Node, call: ts.CallExpression, frame: Frame): Given {
  let given: Given;
  if (ts.isBindingElement(binding) && ts.isObjectBindingPattern(binding.parent)) {
    given = propertyOf(givenFor(binding.parent.parent, call, frame), keyOfBinding(binding));
  } else if (ts.isParameter(binding) && binding.parent === frame.scope && !binding.dotDotDotToken) {
    given = call.arguments[parametersOf(binding.parent).indexOf(binding)] ?? "absent";
  } else {
    return undefined;
  }
  return given === "absent" ? (binding.initializer ?? given) : given;
}

function propertyOf(holder: Given, key: string): Given {
  if (holder === undefined || holder === "absent") return holder;
  const literal = unwrap(holder);
  if (!ts.isObjectLiteralExpression(literal) || literal.properties.some(ts.isSpreadAssignment)) return undefined;
  const member = literal.properties.find(({ name }) => name && keyOfName(name) === key);
  if (!member) return "absent";
  return ts.isPropertyAssignment(member) ? member.initializer : undefined;
}

/** Whether a flag keeps the code at `place` from running. */
export function isSwitchedOff({ node, frame }: Place): boolean {
  for (let at = node; at !== frame.scope && !ts.isSourceFile(at); at = at.parent) {
    const { parent } = at;
    if (ts.isIfStatement(parent) && at !== parent.expression) {
      if (flagValue(parent.expression, frame) === (at === parent.elseStatement)) return true;
    } else if (ts.isConditionalExpression(parent) && at !== parent.condition) {
      if (flagValue(parent.condition, frame) === (at === parent.whenFalse)) return true;
    } else if (ts.isBlock(parent)) {
      if (parent.statements.some((each) => each.end <= at.pos && returnsEarly(each, frame))) return true;
    }
  }
  return false;
}

function returnsEarly(statement: ts.Statement, frame: Frame): boolean {
  if (!ts.isIfStatement(statement)) return false;
  const { thenStatement } = statement;
  const last = ts.isBlock(thenStatement) ? thenStatement.statements.at(-1) : thenStatement;
  return last !== undefined && ts.isReturnStatement(last) && flagValue(statement.expression, frame) === true;
}
