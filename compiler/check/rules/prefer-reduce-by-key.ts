import { ts } from "ts-morph";
import { rddcMethodOf } from "../../find/shipments.js";
import { methodName, type Analysis, type Finding } from "../analysis.js";
import { builtinCalled } from "../builtins.js";
import { resolveCallee } from "../flow/calls.js";
import { evaluateOnDriver } from "../flow/evaluate.js";
import type { Flow } from "../flow/frames.js";
import { functionsIn } from "../flow/values.js";
import { groupsToReduce } from "../suggestions/reduce-by-key.js";
import {
  accessOn,
  argumentOf,
  callOf,
  isAssignment,
  isFunction,
  isUpdate,
  keyOfAccess,
  parametersOf,
  scopeOf,
  unwrap,
  wrapped,
} from "../syntax.js";

const FOLDS = /^(?:Math\.(?:max|min)|lodash\.(?:sum|mean|max|min)(?:By)?)$/;
/** How many helpers deep a group is followed. */
const MAX_HELPERS = 3;

export function* preferReduceByKey({ calls, checker, flow }: Analysis): Iterable<Finding> {
  for (const call of calls) {
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "groupByKey" || !rddcMethodOf(call, checker))
      continue;
    const consumers = consumersOf(call, flow);
    if (consumers.length === 0 || !consumers.every((consumer) => consumer && onlyFolds(consumer, flow))) continue;
    const [consumer] = consumers as ts.CallExpression[];
    yield {
      code: "prefer-reduce-by-key",
      message: "`groupByKey` shuffles every value, though each group is only reduced to one.",
      node: methodName(call),
      notes: [{ node: methodName(consumer), message: "The groups are reduced here." }],
      suggestion: groupsToReduce(call, consumer, flow),
    };
  }
}

/** The method calls on the RDD that `rdd` gives; undefined for any other use. */
function consumersOf(rdd: ts.Node, flow: Flow): (ts.CallExpression | undefined)[] {
  const variable = wrapped(rdd).parent;
  const uses = ts.isVariableDeclaration(variable) ? flow.names.usesOf(variable) : [rdd];
  return uses.map(accessOn).map((access) => access && callOf(access));
}

function onlyFolds(consumer: ts.CallExpression, flow: Flow): boolean {
  const method = rddcMethodOf(consumer, flow.checker);
  const functions = functionsIn(evaluateOnDriver(consumer.arguments[0], flow));
  const parameter = functions.length === 1 ? parametersOf(functions[0].node)[0] : undefined;
  if (!parameter || (method !== "mapValues" && method !== "map")) return false;
  const groups = method === "map" ? groupsOfPair(parameter, flow) : usesOf(parameter, flow);
  return groups.length > 0 && groups.every((group) => group && isFolded(group, flow, MAX_HELPERS));
}

function usesOf(
  declaration: ts.ParameterDeclaration | ts.BindingElement,
  flow: Flow,
): readonly (ts.Node | undefined)[] {
  return ts.isIdentifier(declaration.name) && !declaration.dotDotDotToken
    ? flow.names.usesOf(declaration)
    : [undefined];
}

/** The uses of the second half of a pair; undefined where the pair is used whole. */
function groupsOfPair(pair: ts.ParameterDeclaration, flow: Flow): readonly (ts.Node | undefined)[] {
  if (ts.isArrayBindingPattern(pair.name)) {
    const group = pair.name.elements.at(1);
    return group && ts.isBindingElement(group) ? usesOf(group, flow) : [];
  }
  return usesOf(pair, flow)
    .map((use) => use && accessOn(use))
    .filter((access) => !access || keyOfAccess(access) !== "0");
}

function isFolded(group: ts.Node, flow: Flow, helpers: number): boolean {
  const access = accessOn(group);
  if (access) {
    const [key, call] = [keyOfAccess(access), callOf(access)];
    if (!call) return key === "length";
    const callback = call.arguments[0] && unwrap(call.arguments[0]);
    // A callback that takes the index depends on the order within the group.
    const arity = callback && isFunction(callback) ? callback.parameters.length : 1;
    if (key === "reduce") return arity <= 2 && !buildsCollection(call);
    return (key === "map" || key === "filter") && arity <= 1 && isFolded(call, flow, helpers);
  }
  const parent = wrapped(group).parent;
  if (ts.isForOfStatement(parent)) return onlyAdds(parent.statement);
  const argument = argumentOf(ts.isSpreadElement(parent) ? parent : group);
  if (!argument || !ts.isCallExpression(argument.call)) return false;
  if (FOLDS.test(builtinCalled(argument.call, flow.checker) ?? "")) return true;
  const callees = functionsIn(resolveCallee(argument.call, flow.open(scopeOf(group))).functions);
  const parameter = helpers > 0 && callees.length === 1 ? parametersOf(callees[0].node)[argument.index] : undefined;
  return !!parameter && usesOf(parameter, flow).every((use) => use && isFolded(use, flow, helpers - 1));
}

/** A `reduce` into an array or a map keeps the values. */
function buildsCollection(reduce: ts.CallExpression): boolean {
  const seed = reduce.arguments[1] && unwrap(reduce.arguments[1]);
  if (!seed) return false;
  if (ts.isArrayLiteralExpression(seed)) return seed.elements.length === 0;
  return ts.isNewExpression(seed) || (ts.isObjectLiteralExpression(seed) && seed.properties.length === 0);
}

function onlyAdds(statement: ts.Statement): boolean {
  if (ts.isBlock(statement)) return statement.statements.every(onlyAdds);
  if (!ts.isExpressionStatement(statement)) return false;
  const effect = statement.expression;
  return isUpdate(effect) || (isAssignment(effect) && effect.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken);
}
