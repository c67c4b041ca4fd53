import { ts } from "ts-morph";
import type { Edit, Suggestion } from "../../diagnostics/types.js";
import { rddcClassOf } from "../../find/rddc-types.js";
import { isShipped } from "../driver-code.js";
import type { Write } from "../flow/effects.js";
import type { Flow } from "../flow/frames.js";
import { hasModifier, isAssignment, isDiscarded, isFunction, isUpdate, quote, wrapped, writerOf } from "../syntax.js";
import { insert, replace } from "./edit.js";

/** Turns `let n = 0`, where tasks only add to it and the driver only reads it, into an accumulator. */
export function counterToAccumulator(
  { origin: { holder, path } }: Write,
  { names, checker }: Flow,
): Suggestion | undefined {
  if (path.length > 0 || !ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return undefined;
  const list = holder.parent;
  const isAlone =
    ts.isVariableDeclarationList(list) && list.declarations.length === 1 && ts.isVariableStatement(list.parent);
  if (!isAlone || !holder.initializer || !ts.isNumericLiteral(holder.initializer)) return undefined;
  const context = contextAt(holder, checker);
  if (!context || hasModifier(holder, ts.ModifierFlags.Export)) return undefined;

  const name = holder.name.text;
  const edits = [
    replace(list, `const ${name} = ${context}.accumulator(${holder.initializer.getText()}, ${JSON.stringify(name)})`),
  ];
  for (const use of names.usesOf(holder)) {
    const edit = use.getSourceFile() === holder.getSourceFile() ? rewrite(use, checker) : undefined;
    if (!edit) return undefined;
    edits.push(...edit);
  }
  return { description: `Make ${quote(holder.name)} an accumulator.`, edits };
}

function rewrite(use: ts.MemberName, checker: ts.TypeChecker): Edit[] | undefined {
  const writer = writerOf(use);
  if (!writer) {
    if (ts.findAncestor(use, (node) => isFunction(node) && isShipped(node, checker))) return undefined;
    return [insert(use.end, ts.isShorthandPropertyAssignment(use.parent) ? `: ${use.text}.value` : ".value")];
  }
  const body = wrapped(writer);
  if (!isDiscarded(writer) && !(ts.isArrowFunction(body.parent) && isForeachCallback(body.parent))) return undefined;
  if (isUpdate(writer))
    return [replace(writer, `${use.text}.add(${writer.operator === ts.SyntaxKind.PlusPlusToken ? 1 : -1})`)];
  if (!isAssignment(writer) || writer.operatorToken.kind !== ts.SyntaxKind.PlusEqualsToken) return undefined;
  return [
    { start: writer.getStart(), end: writer.right.getStart(), text: `${use.text}.add(` },
    insert(writer.end, ")"),
  ];
}

function isForeachCallback({ parent }: ts.ArrowFunction): boolean {
  return ts.isCallExpression(parent) && /\.foreach$/i.test(parent.expression.getText());
}

/** The name of a Context that is ready where `node` is. */
function contextAt(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  return checker.getSymbolsInScope(node, ts.SymbolFlags.Variable | ts.SymbolFlags.Alias).find((symbol) => {
    const declaration = symbol.declarations?.[0];
    const isReady = declaration?.getSourceFile() === node.getSourceFile() && declaration.end <= node.pos;
    return isReady && rddcClassOf(checker.getTypeOfSymbolAtLocation(symbol, node), checker) === "Context";
  })?.name;
}
