import { ts } from "ts-morph";
import {
  accessOn,
  ANY_KEY,
  callOf,
  isAssignment,
  isElementKey,
  isFunction,
  keyOfAccess,
  keyOfName,
  keysMayMatch,
  qualified,
  scopeOf,
  wrapped,
} from "../syntax.js";
import { callableValue, evaluate } from "./evaluate.js";
import type { Flow, Frame, Place } from "./frames.js";
import { iterate, readProperty } from "./properties.js";
import { NOTHING, objectAt, withoutOrigin, type Value } from "./values.js";

/** Something that is put into a container after it is made. */
interface Store {
  readonly key: string;
  readonly stored: ts.Expression;
  /** Whether it may take the place of what was there. */
  readonly replaces: boolean;
}

export function objectLiteral(node: ts.ObjectLiteralExpression, frame: Frame): Value {
  return container({ node, frame }, (key) => {
    let found = NOTHING;
    for (const member of node.properties) {
      if (ts.isSpreadAssignment(member)) {
        const spread = readProperty(evaluate(member.expression, frame), key, { node: member, frame });
        found = overrides(member, key, frame) ? spread : [...found, ...spread];
      } else if (keysMayMatch(keyOfName(member.name), key) && !ts.isSetAccessor(member)) {
        // `{ ...old, [k]: fresh }[k]` is as likely to be the fresh one.
        found = [
          ...(key === ANY_KEY && !ts.isComputedPropertyName(member.name) ? found : NOTHING),
          ...memberValue(member, frame),
        ];
      }
    }
    return found;
  });
}

function overrides(spread: ts.SpreadAssignment, key: string, { flow }: Frame): boolean {
  const property = flow.checker.getTypeAtLocation(spread.expression).getProperty(key);
  return property !== undefined && !(property.flags & ts.SymbolFlags.Optional);
}

function memberValue(member: ts.ObjectLiteralElementLike, frame: Frame): Value {
  if (ts.isPropertyAssignment(member)) return evaluate(member.initializer, frame);
  if (ts.isShorthandPropertyAssignment(member)) return evaluate(member.name, frame);
  return isFunction(member) ? callableValue(member, frame) : NOTHING;
}

export function arrayLiteral(node: ts.ArrayLiteralExpression, frame: Frame): Value {
  const valueOf = (element: ts.Expression): Value =>
    ts.isSpreadElement(element) ? iterate(element.expression, frame) : evaluate(element, frame);
  return container({ node, frame }, (key) => {
    if (key === ANY_KEY) return node.elements.flatMap(valueOf);
    if (!isElementKey(key)) return NOTHING;
    const firstSpread = node.elements.findIndex(ts.isSpreadElement);
    const index = Number(key);
    const isExact = firstSpread < 0 || index < firstSpread;
    return (isExact ? node.elements.slice(index, index + 1) : node.elements.slice(firstSpread)).flatMap(valueOf);
  });
}

/** A new array, set, map or iterator. */
export function collection(place: Place, elements: () => Value): Value {
  return container(place, (key) => (isElementKey(key) ? elements() : NOTHING));
}

/** A new object that holds `initial`, and whatever is stored through the variable that it initialises. */
export function container({ node, frame }: Place, initial: (key: string) => Value): Value {
  let allStores: Store[] | undefined;
  const read = (key: string): Value => {
    // What is put in a collection doesn't take the place of its methods.
    const isData = isElementKey(key) || ts.isObjectLiteralExpression(node);
    const stores = (allStores ??= storesInto(node, frame.flow)).filter(
      (store) => store.key === key || (isData && keysMayMatch(store.key, key)),
    );
    const stored = stores.flatMap(({ stored }) => {
      if (scopeOf(stored) === frame.scope) return evaluate(stored, frame);
      return frame.inTask ? NOTHING : evaluate(stored, frame.flow.open(scopeOf(stored)));
    });
    // What a shallow copy shared may have been replaced.
    return [...(stores.some((store) => store.replaces) ? withoutOrigin(initial(key)) : initial(key)), ...stored];
  };
  const value = objectAt(node, frame, read);
  // A task's object that holds nothing of interest is left out, so that the helpers that receive it share a frame.
  return frame.inTask && !hasComputedMember(node) && read(ANY_KEY).length === 0 ? NOTHING : value;
}

function hasComputedMember(node: ts.Node): boolean {
  return (
    ts.isObjectLiteralExpression(node) && node.properties.some(({ name }) => name && ts.isComputedPropertyName(name))
  );
}

/** What is stored through the variable or field that `made` initialises. */
export function storesInto(made: ts.Node, flow: Flow): Store[] {
  const variable = wrapped(made).parent;
  const isHeld = ts.isVariableDeclaration(variable) || ts.isPropertyDeclaration(variable);
  if (!isHeld || !ts.isMemberName(variable.name)) return [];
  return flow.names.usesOf(variable).flatMap((use): Store[] => {
    const access = accessOn(qualified(use));
    if (!access) return [];
    const key = keyOfAccess(access);
    const parent = wrapped(access).parent;
    if (isAssignment(parent) && parent.left === wrapped(access)) return [{ key, stored: parent.right, replaces: true }];
    const stored = callOf(access)?.arguments.at(-1);
    const isInsertion = stored && ["push", "unshift", "add", "set"].includes(key);
    return isInsertion ? [{ key: ANY_KEY, stored, replaces: key === "set" }] : [];
  });
}
