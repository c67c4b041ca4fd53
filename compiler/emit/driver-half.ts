// The module as the driver runs it: unchanged, but for a tag on each function that says what it captures. The tag is a
// function itself, so nothing is read until a transformation takes its snapshot.
import { ts } from "ts-morph";
import type { Lifting } from "../capture/index.js";
import { isFromLibrary } from "../capture/initialisers.js";
import { packageNameOf, type EscapingLibrary } from "../capture/libraries.js";
import {
  hasPrivateFields,
  inferredName,
  isStatic,
  outermost,
  staticKey,
  type FunctionNode,
} from "../capture/syntax.js";
import type { Capture, ModuleFacts, Unit } from "../capture/types.js";
import { commonJsWrapper, requireEdits, requireImports } from "./commonjs.js";
import { accessOf, propertyName } from "./names.js";
import { around, CodeWriter, insertion, replacement, type Edit, type Emitted, type MappedText } from "./writer.js";

export interface DriverOptions {
  /** An expression for the string by which a worker finds the executor half. */
  readonly executorLocation: string;
  /** Only CommonJS modules load it, so it must not run before one of them asks. */
  readonly isOnlyRequired: boolean;
}

export function emitDriverHalf(
  source: MappedText,
  facts: ModuleFacts,
  lifting: Lifting,
  options: DriverOptions,
): Emitted {
  const { file, prefix, hints } = facts;
  const edits: Edit[] = [
    ...lifting.binds.flatMap(({ expression, arguments: args }) => [
      around(expression.expression, `${prefix}.bind(`, ""),
      replacement(expression.expression.end, args.pos, ", "),
    ]),
    ...lifting.units.flatMap((unit, index) => tag(unit, index, facts, lifting)),
    ...lifting.configured.map(({ subject, isCertain, method }) => {
      const rest = [hints.lineOf(subject), ...(isCertain && method !== undefined ? [JSON.stringify(method)] : [])];
      return around(subject, `${prefix}.${isCertain ? "configured" : "perhapsConfigured"}(`, `, ${rest.join(", ")})`);
    }),
    ...[...facts.libraries.kept].map(([call, index]) =>
      around(call, "", `.then((loaded) => ${prefix}.imported(${prefix}Module, ${index}, loaded))`),
    ),
    ...requireEdits(facts),
  ];
  const needsRuntime = edits.length > 0 || facts.libraries.used.length > 0;
  const [open, close] = commonJsWrapper(facts, options.isOnlyRequired);
  edits.unshift(insertion(startOfBody(file), (needsRuntime ? prelude(facts, options.executorLocation) : "") + open));
  const writer = new CodeWriter(source);
  writer.copy(0, file.end, edits);
  writer.write(close);
  return writer.finish();
}

/** The module is described by a function declaration, which exists even when a cyclic import calls in early. */
function prelude(facts: ModuleFacts, location: string): string {
  const { prefix, libraries } = facts;
  const { escaping } = libraries;
  const localOf = ({ local, index, specifier, required }: EscapingLibrary): string =>
    required ? libraries.requireText(specifier, prefix) : (local ?? `${prefix}Library${index}`);
  const packages = JSON.stringify(libraries.used.map(({ specifier }) => packageNameOf(specifier)));
  const readers = escaping.map((library) => `${library.index}: () => ${localOf(library)}`);
  return [
    `import * as ${prefix} from "rddc/internal";`,
    ...requireImports(facts),
    ...escaping
      .filter(({ local, required }) => local === undefined && !required)
      .map((library) => importOf(library, localOf(library))),
    `function ${prefix}Module() { return { location: ${location}, packages: ${packages}, libraries: { ${readers.join(", ")} } }; }`,
    ...libraries.forEffect.map((index) => `${prefix}.importedForEffect(${prefix}Module, ${index});`),
    ...(escaping.length > 0 ? [`${prefix}.registerModule(${prefix}Module);`] : []),
    "",
  ].join("\n");
}

function importOf({ specifier, exportName, attributes }: EscapingLibrary, local: string): string {
  const clause = exportName === undefined ? `* as ${local}` : `{ ${propertyName(exportName)} as ${local} }`;
  return `import ${clause} from ${JSON.stringify(specifier)}${attributes ? ` with ${attributes}` : ""};`;
}

function tag(unit: Unit, index: number, facts: ModuleFacts, { named }: Lifting): Edit[] {
  const { kind, node, packageName } = unit;
  const { prefix } = facts;
  const description = describe(unit, index, facts);
  if (ts.isClassLike(node))
    return [insertion(node.members.pos, ` static { ${prefix}.liftClass(this, ${description}); }`)];
  if (kind === "function") return tagFunction(node as FunctionNode, description, prefix);
  if (kind === "set-up")
    return [around(node, "(", `, ${prefix}.setUp(${JSON.stringify(packageName)}, ${description}))`)];
  const isDestructured = ts.isVariableDeclaration(node.parent) && !ts.isIdentifier(node.parent.name);
  const [note, rest] = named.has(node)
    ? ["rebuildable", isDestructured ? ", true" : ""]
    : ["rebuildableUnnamed", `, ${prefix}Module, ${index}`];
  const operands = unit.captures.flatMap((capture) =>
    capture.source.kind === "operand" ? { node: capture.source.node, variable: operandVariable(capture, index) } : [],
  );
  // The parameters of an arrow function give each evaluation variables of its own, wherever the expression stands.
  const [open, close] =
    operands.length > 0 ? [`((${operands.map((each) => each.variable).join(", ")}) => `, ")()"] : ["", ""];
  return [
    around(node, `${open}${prefix}.${note}(${prefix}.recipesSoFar(), `, `, ${description}${rest})${close}`),
    ...operands.map((operand) => around(operand.node, `(${operand.variable} = `, ")")),
  ];
}

function operandVariable({ variable }: Capture, unitIndex: number): string {
  return `${variable}Of${unitIndex}`;
}

function tagFunction(fn: FunctionNode, description: string, prefix: string): Edit[] {
  if (ts.isFunctionDeclaration(fn)) return tagDeclaration(fn, description, prefix);
  if (ts.isAccessor(fn)) {
    const key = ts.isComputedPropertyName(fn.name) ? fn.name.expression.getText() : JSON.stringify(staticKey(fn.name));
    // The name is evaluated a second time, which only a plain one allows.
    if (/[(=`]|\+\+|--/.test(key) && ts.isComputedPropertyName(fn.name)) return [];
    const part = ts.isGetAccessor(fn) ? "get" : "set";
    return [around(fn.parent, `${prefix}.liftAccessor(`, `, ${key}, "${part}", ${description})`)];
  }
  const member = ts.isMethodDeclaration(fn) ? fn : outermost(fn).parent;
  const isMember = member === fn || ts.isPropertyAssignment(member);
  if (isMember && ts.isComputedPropertyName((member as ts.ObjectLiteralElementLike).name!)) {
    return usesSuper(fn) ? [] : [around(member, `...${prefix}.liftComputed({ `, ` }, ${description})`)];
  }
  // The function keeps its name by being made as a property of that name.
  if (ts.isMethodDeclaration(fn)) {
    const name = staticKey(fn.name)!;
    return usesSuper(fn)
      ? []
      : [around(fn, `${propertyName(name)}: ${prefix}.lift({ `, ` }${accessOf(name)}, ${description})`)];
  }
  const name = fn.name ? undefined : inferredName(fn);
  const [before, after] = name === undefined ? ["", ""] : [`{ ${propertyName(name)}: `, ` }${accessOf(name)}`];
  const [open, close] = ts.isNewExpression(fn.parent) && fn.parent.expression === fn ? ["(", ")"] : ["", ""];
  return [around(fn, `${open}${prefix}.lift(${before}`, `${after}, ${description})${close}`)];
}

/** A declaration is hoisted, so its tag is too. */
function tagDeclaration(fn: ts.FunctionDeclaration, description: string, prefix: string): Edit[] {
  const name = fn.name?.text ?? `${prefix}Default`;
  const statement = `${prefix}.lift(${name}, ${description});\n`;
  const block = fn.parent;
  const isLast = (sibling: ts.Node): boolean =>
    !(ts.isFunctionDeclaration(sibling) && sibling.pos > fn.pos && sibling.name?.text === name);
  if (!ts.isBlock(block) && !ts.isSourceFile(block) && !ts.isCaseOrDefaultClause(block)) return [];
  if (!block.statements.every(isLast)) return [];
  if (fn.name) return [insertion(startOfBody(block), statement)];
  const naming = `Object.defineProperty(${name}, "name", { value: "default" });\n`;
  return [insertion(startOfBody(block), statement + naming), insertion(fn.parameters.pos - 1, ` ${name}`)];
}

/** Moved to an object of its own, such a method would have another `super`. */
function usesSuper(fn: FunctionNode): boolean {
  const mentions = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.SuperKeyword || ts.forEachChild(node, mentions) === true;
  return ts.isMethodDeclaration(fn) && mentions(fn);
}

function startOfBody({ statements }: ts.Block | ts.SourceFile | ts.CaseOrDefaultClause): number {
  const first = statements.find((each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression));
  return first?.getStart() ?? statements.end;
}

function describe(unit: Unit, index: number, moduleFacts: ModuleFacts): string {
  const { prefix } = moduleFacts;
  const isLibraryCall = unit.kind === "initialiser" && isFromLibrary(unit.node as ts.Expression, moduleFacts);
  const privates = ts.isClassLike(unit.node)
    ? unit.node.members.filter(({ name }) => name && ts.isPrivateIdentifier(name))
    : [];
  const facts = {
    usesThis: unit.usesThis,
    isClass: unit.kind === "class",
    className: unit.className,
    hasPrivate: privates.some((member) => !isStatic(member)),
    hasPrivateFields: ts.isClassLike(unit.node) && hasPrivateFields(unit.node),
    keepsState: privates.some((member) => isStatic(member) && ts.isPropertyDeclaration(member)),
    isLibraryCall,
    hasCallback: isLibraryCall && holdsFunction(unit.node),
    refusal: unit.refusal,
  };
  const fields = [
    `module: ${prefix}Module`,
    `index: ${index}`,
    `captures: [${unit.captures.map((capture) => describeCapture(capture, unit, index, prefix)).join(", ")}]`,
    ...Object.entries(facts).flatMap(([key, value]) => (value ? `${key}: ${JSON.stringify(value)}` : [])),
  ];
  return `() => ({ ${fields.join(", ")} })`;
}

function holdsFunction(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.forEachChild(node, holdsFunction) === true;
}

function describeCapture(capture: Capture, unit: Unit, unitIndex: number, prefix: string): string {
  const { name, source, reads, calls, assigned, early, deferred, operands } = capture;
  const fields = [`name: ${JSON.stringify(name)}`];
  if (source.kind === "library") fields.push(`library: ${source.index}`);
  else if (source.kind === "operand")
    fields.push(`get: () => ${operandVariable(capture, unitIndex)}`, "isOperand: true");
  else fields.push(`${source.kind === "import" ? "load" : "get"}: () => ${source.text}`);
  if (source.kind === "expression" && assigned)
    fields.push(`set: (${prefix}Value) => { ${source.text} = ${prefix}Value; }`);
  if (source.kind === "expression" && reads.every((path) => path.length > 0)) {
    for (const [key, paths] of Object.entries({ reads, calls })) {
      if (paths.length > 0)
        fields.push(`${key}: [${[...new Set(paths.map((path) => JSON.stringify(path)))].join(", ")}]`);
    }
  }
  if (operands) fields.push(`operands: [${[...operands].map((each) => unit.captures.indexOf(each)).join(", ")}]`);
  if (early) fields.push("early: true");
  if (deferred && unit.kind === "initialiser") fields.push("deferred: true");
  return `{ ${fields.join(", ")} }`;
}
