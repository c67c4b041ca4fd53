import { ts } from "ts-morph";
import { superCallOf } from "../names.js";
import {
  ANY_KEY,
  constructorOf,
  forEachOwnNode,
  hasModifier,
  isAccess,
  isAssignment,
  isFunction,
  isThis,
  keyOfAccess,
  keyOfName,
  scopeOf,
} from "../syntax.js";
import { evaluateArguments } from "./calls.js";
import { callableValue, evaluate } from "./evaluate.js";
import type { Flow, Frame, Inputs, Place } from "./frames.js";
import { constructBuiltin } from "./library.js";
import { NOTHING, objectAt, withoutOrigin, type ClassSite, type Value } from "./values.js";
import { declaredValue, thisFrame } from "./variables.js";

export function construct(node: ts.NewExpression, frame: Frame): Value {
  const classes = classesIn(evaluate(node.expression, frame));
  if (classes.length === 0) return constructBuiltin(node, frame);
  const args = evaluateArguments(node, frame);
  return classes.flatMap((site) => {
    let chain: Frame[] = [];
    const instance = objectAt(node, frame, (key) => instanceMember(chain, key));
    chain = runConstructors(site, { receiver: instance, args }, { node, frame });
    return instance;
  });
}

/** An instance of a class, as any of the driver's calls of its constructor makes it. */
export function anyInstance(node: ts.ClassLikeDeclaration, flow: Flow): Value {
  const frame = flow.open(node);
  return flow.recursion.solve(frame.values, node, NOTHING, () =>
    objectAt(node, frame, (key) => {
      const chain = ancestry(classesIn(callableValue(node, flow.open(scopeOf(node))))[0]);
      return instanceMember(
        chain.map((site) => flow.open(site.node)),
        key,
      );
    }),
  );
}

/** The frames of the constructors of a class and of its bases. */
function runConstructors(site: ClassSite, { receiver, args }: Inputs, place: Place): Frame[] {
  return ancestry(site).map((each) => {
    const frame = place.frame.flow.enter(each, { receiver, args }, place);
    const superCall = superCallOf(each.node);
    if (superCall) [args, place] = [evaluateArguments(superCall, frame), { node: superCall, frame }];
    return frame;
  });
}

/** A class, its base, and so on, as far as the project declares them. */
function ancestry(site: ClassSite | undefined): ClassSite[] {
  const chain: ClassSite[] = [];
  while (site && !chain.includes(site)) {
    chain.push(site);
    const base = site.node.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword);
    site = classesIn(evaluate(base?.types[0], site.frame))[0];
  }
  return chain;
}

function classesIn(value: Value): ClassSite[] {
  return value.flatMap(({ site }) => (site?.kind === "class" ? [site] : []));
}

function instanceMember(constructors: readonly Frame[], key: string): Value {
  if (key === ANY_KEY) return NOTHING;
  for (const frame of constructors) {
    const node = frame.scope as ts.ClassLikeDeclaration;
    const member = ownMember(node, key, false);
    if (member && isFunction(member)) return callableValue(member, frame.parent as Frame);
    const field = fieldValue(node, member, key, frame);
    if (field) return field;
  }
  return NOTHING;
}

/** What a constructor leaves in a field, or nothing if this class doesn't set it. */
function fieldValue(
  node: ts.ClassLikeDeclaration,
  member: ts.ClassElement | undefined,
  key: string,
  frame: Frame,
): Value | undefined {
  const assignments = node.members.flatMap((each) => fieldAssignments(each, key));
  const last = assignments.findLast((assignment) => scopeOf(assignment) === node);
  const parameter = constructorOf(node)?.parameters.find(
    (each) => ts.isParameterPropertyDeclaration(each, each.parent) && each.name.text === key,
  );
  const initializer = last?.right ?? (member && ts.isPropertyDeclaration(member) ? member.initializer : undefined);
  if (!initializer && !parameter) return undefined;
  const value = initializer ? evaluate(initializer, frame) : declaredValue(parameter as ts.Node, frame);
  // A method may put a copy in the field before it writes.
  return assignments.some((assignment) => scopeOf(assignment) !== node) ? withoutOrigin(value) : value;
}

function fieldAssignments(member: ts.ClassElement, key: string): ts.BinaryExpression[] {
  const found: ts.BinaryExpression[] = [];
  forEachOwnNode(member, (node) => {
    if (isAssignment(node) && isAccess(node.left) && isThis(node.left.expression) && keyOfAccess(node.left) === key) {
      found.push(node);
    }
  });
  return found;
}

function ownMember(node: ts.ClassLikeDeclaration, key: string, isStatic: boolean): ts.ClassElement | undefined {
  return node.members.find(
    (member) =>
      member.name &&
      keyOfName(member.name) === key &&
      hasModifier(member, ts.ModifierFlags.Static) === isStatic &&
      (ts.isPropertyDeclaration(member) || (isFunction(member) && !ts.isSetAccessor(member))),
  );
}

export function staticMember(site: ClassSite, key: string): Value {
  return inheritedMember(ancestry(site), key, true);
}

function inheritedMember(chain: readonly ClassSite[], key: string, isStatic: boolean): Value {
  for (const { node, frame } of chain) {
    const member = ownMember(node, key, isStatic);
    if (!member) continue;
    if (!ts.isPropertyDeclaration(member)) return callableValue(member, frame);
    return isStatic ? evaluate(member.initializer, frame) : NOTHING;
  }
  return NOTHING;
}

/** What `super.method` looks in. */
export function superValue(node: ts.Node, frame: Frame): Value {
  const { scope, parent } = thisFrame(frame);
  const owner = ts.isClassLike(scope) ? scope : scope.parent;
  if (!parent || !ts.isClassLike(owner)) return NOTHING;
  const bases = ancestry(classesIn(callableValue(owner, parent))[0]).slice(1);
  return objectAt(node, frame, (key) => inheritedMember(bases, key, hasModifier(scope, ts.ModifierFlags.Static)));
}
