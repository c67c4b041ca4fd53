// Decides what of a module a worker may need, and what each such piece captures. It reads the module once TypeScript's
// own syntax is gone, so enums, namespaces, parameter properties and decorators are just the code that they stand for.
import { ts } from "ts-morph";
import { configuredBy, perhapsConfiguredBy, type Change } from "./configuring.js";
import { functionEscapes, isFunctionNode, variableOf } from "./escape.js";
import { freeNamesOf } from "./free-names.js";
import { initialiserOf, isHandedOn, isUnnamedInitialiser } from "./initialisers.js";
import { operandsOf } from "./operands.js";
import type { Binding } from "./scopes.js";
import { packageSetUpBy } from "./set-up.js";
import { contains, effectOf, forEachDescendant, inferredName, rootOf, staticKey, type FunctionNode } from "./syntax.js";
import type { ModuleFacts, Unit } from "./types.js";

export interface Lifting {
  /** In the order of the source. */
  readonly units: readonly Unit[];
  /** Calls of the form `x.bind(…)`. */
  readonly binds: readonly (ts.CallExpression & { readonly expression: ts.PropertyAccessExpression })[];
  /** Mentions of what may be a library's object, in code that may change it. */
  readonly configured: readonly Change[];
  /** The initialisers of the variables that a task is likely to need. The other initialisers may be making data. */
  readonly named: ReadonlySet<ts.Node>;
}

/** `moduleName` names the module's classes, and is the same in every build. */
export function liftModule(facts: ModuleFacts, moduleName: string): Lifting {
  const needed = new Map<ts.Node, Unit["kind"]>();
  const functionsByVariable = new Map<Binding, FunctionNode[]>();
  const binds: Lifting["binds"][number][] = [];
  const changes = new Map<ts.Node, Change>();
  const hoisted: ts.Node[] = [];
  const packageNames = new Map<ts.Node, string>();
  const rebuilt = new Set<Binding>();
  const named = new Set<ts.Node>();
  const needInitialiser = (binding: Binding): void => {
    const initialiser = rebuilt.has(binding) ? undefined : initialiserOf(binding, facts);
    if (!initialiser) return;
    rebuilt.add(binding);
    named.add(initialiser);
    needed.set(initialiser, "initialiser");
  };

  forEachDescendant(facts.file, (node) => {
    if (isHoistedByVitest(node)) hoisted.push(node);
    if (ts.isClassLike(node)) needed.set(node, "class");
    else if (isUnnamedInitialiser(node, facts)) needed.set(node, "initialiser");
    if (isBindCall(node)) binds.push(node);
    const effect = effectOf(node);
    for (const change of effect ? configuredBy(effect, facts) : perhapsConfiguredBy(node))
      if (!changes.has(change.subject)) changes.set(change.subject, change);
    const packageName = effect && packageSetUpBy(effect, facts);
    if (packageName !== undefined) packageNames.set(effect!, packageName);
    if (!isFunctionNode(node)) return;
    const variable = variableOf(node, facts);
    if (functionEscapes(node, facts)) needed.set(node, "function");
    else if (variable) functionsByVariable.set(variable, [...(functionsByVariable.get(variable) ?? []), node]);
  });
  for (const binding of facts.scopes.all()) if (isHandedOn(binding, facts)) needInitialiser(binding);
  for (const effect of packageNames.keys()) needed.set(effect, "set-up");

  const units: Unit[] = [];
  // The map grows on the way.
  for (const [node, kind] of needed) {
    if (hoisted.some((call) => contains(call, node) || contains(node, call))) continue;
    const { bindings, ...freeNames } = freeNamesOf(
      node,
      facts,
      kind === "initialiser" ? operandsOf(node, facts) : undefined,
    );
    units.push({ kind, node, packageName: packageNames.get(node), ...freeNames });
    for (const binding of bindings) {
      for (const fn of functionsByVariable.get(binding) ?? []) needed.set(fn, "function");
      needInitialiser(binding);
    }
  }
  units.sort((a, b) => a.node.pos - b.node.pos || b.node.end - a.node.end);

  const fields = new Set(
    units.flatMap(({ kind, node }) =>
      kind === "initialiser" && ts.isPropertyDeclaration(node.parent) ? staticKey(node.parent.name) : [],
    ),
  );
  const configured = [...changes.values()].filter(({ subject }) => {
    if (!ts.isIdentifier(subject)) {
      const root = facts.scopes.bindingOf(rootOf(subject));
      if (root && (facts.libraries.has(root) || isRequired(root))) return false;
      if (ts.isPropertyAccessExpression(subject) && fields.has(staticKey(subject))) return true;
      return (
        facts.hints.isLibraryObject(subject) ||
        (root !== undefined && rebuilt.has(root) && facts.hints.isUntyped(subject))
      );
    }
    const binding = facts.scopes.bindingOf(subject);
    if (!binding || facts.libraries.has(binding) || isRequired(binding)) return false;
    const isImported = ts.isImportSpecifier(binding.declaration) || ts.isImportClause(binding.declaration);
    if (rebuilt.has(binding)) return true;
    // A parameter or another variable may be a second name for such an object.
    return isImported ? facts.hints.mayHoldLibraryObject(subject) : facts.hints.isLibraryObject(subject);
  });
  return { units: nameClasses(units, moduleName), binds, configured, named };
}

/** A function that uses `this` may be a constructor in the old style. */
function nameClasses(units: readonly Unit[], moduleName: string): Unit[] {
  const counts = new Map<string, number>();
  return units.map((unit) => {
    const { node } = unit;
    const isFunction = (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) && !node.asteriskToken;
    if (!ts.isClassLike(node) && !isFunction) return unit;
    const name = node.name?.text ?? inferredName(node) ?? "";
    if (isFunction && (name === "" || (!unit.usesThis && !/^\p{Lu}/u.test(name)))) return unit;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return { ...unit, className: `${moduleName}#${name}${count > 1 ? `~${count}` : ""}` };
  });
}

function isBindCall(node: ts.Node): node is Lifting["binds"][number] {
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node) || !ts.isPropertyAccessExpression(node.expression))
    return false;
  return node.expression.name.text === "bind" && node.expression.expression.kind !== ts.SyntaxKind.SuperKeyword;
}

/** Vitest moves these calls above the imports, where the runtime is not loaded yet. */
function isHoistedByVitest(node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { expression, name } = node.expression;
  return ts.isIdentifier(expression) && expression.text === "vi" && (name.text === "mock" || name.text === "hoisted");
}

/** Calling a module's function, as in `fs.rmSync(path);`, does not configure the module. */
function isRequired({ declaration }: Binding): boolean {
  return /^require\(/.test(ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer?.getText() ?? "");
}
