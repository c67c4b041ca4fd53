import { ts } from "ts-morph";
import type { Binding, FunctionDefinition, Pattern, Statement } from "../../runtime/fuse/template.js";
import { rewriteGatherLoop } from "./gather-loop.js";
import { lowerExpression, positionOf, propertyName, unsupported, YIELDED } from "./lower-expression.js";

/** Syntax that changes what names mean beyond its own statement, so that the whole function is left as it is. */
export class NotLowerable extends Error {}

export function lowerFunction(fn: ts.FunctionLikeDeclaration): FunctionDefinition {
  return ts.isArrowFunction(fn) ? lowerSignatureAndBody(fn) : { ...lowerSignatureAndBody(fn), hasReceiver: true };
}

function lowerSignatureAndBody(fn: ts.FunctionLikeDeclaration): FunctionDefinition {
  if (ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) throw new NotLowerable("async");
  if (!fn.body) throw new NotLowerable("no body");
  if (declaresVar(fn.body)) throw new NotLowerable("var");
  const parameters = fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
  const body: Statement[] = ts.isBlock(fn.body)
    ? lowerStatements(fn.body.statements)
    : [{ is: "return", value: lowerExpression(fn.body) }];
  if (!fn.asteriskToken) return { parameters: parameters.map(lowerBinding), body: rewriteGatherLoop(body) ?? body };
  const start: Statement = { is: "declare", pattern: YIELDED, value: { is: "array", items: [] } };
  const gathered =
    ts.isBlock(fn.body) &&
    !returnsEarly(fn.body) &&
    rewriteGatherLoop([start, ...body, { is: "return", value: YIELDED }]);
  if (!gathered) throw new NotLowerable("yield");
  return { parameters: parameters.map(lowerBinding), body: gathered, isGenerator: true };
}

function returnsEarly(node: ts.Node): boolean {
  return ts.isReturnStatement(node) || (!ts.isFunctionLike(node) && (ts.forEachChild(node, returnsEarly) ?? false));
}

function declaresVar(node: ts.Node): boolean {
  if (ts.isFunctionLike(node)) return false;
  if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) return true;
  return ts.forEachChild(node, declaresVar) ?? false;
}

function lowerBinding(node: ts.ParameterDeclaration | ts.BindingElement): Binding {
  if (node.dotDotDotToken) throw new NotLowerable("a rest parameter");
  return { pattern: lowerPattern(node.name), fallback: node.initializer && lowerExpression(node.initializer) };
}

function lowerPattern(name: ts.BindingName): Pattern {
  if (ts.isIdentifier(name)) return { is: "name", name: name.text };
  const last = name.elements.at(-1);
  const rest = last && ts.isBindingElement(last) && last.dotDotDotToken ? last : undefined;
  if (ts.isObjectBindingPattern(name)) {
    const properties = name.elements
      .filter((element) => element !== rest)
      .map((element): [string, Binding] => {
        const key = propertyName(element.propertyName ?? element.name);
        if (key === undefined) throw new NotLowerable("a computed key in a pattern");
        return [key, lowerBinding(element)];
      });
    return { is: "object", properties, rest: rest && lowerPattern(rest.name), at: positionOf(name) };
  }
  const items = name.elements
    .filter((element) => element !== rest)
    .map((element) => (ts.isOmittedExpression(element) ? null : lowerBinding(element)));
  return { is: "array", items, rest: rest && lowerPattern(rest.name) };
}

function lowerStatements(statements: readonly ts.Statement[]): Statement[] {
  const hoisted = statements.filter(ts.isFunctionDeclaration);
  return [...hoisted, ...statements.filter((statement) => !ts.isFunctionDeclaration(statement))].flatMap(
    lowerStatement,
  );
}

function lowerBody(statement: ts.Statement): Statement {
  return { is: "block", body: lowerStatements(ts.isBlock(statement) ? statement.statements : [statement]) };
}

function lowerDeclarations(list: ts.VariableDeclarationList): Statement[] {
  if (list.flags & ts.NodeFlags.Using) throw new NotLowerable("using");
  return list.declarations.map(({ name, initializer }) => ({
    is: "declare",
    pattern: lowerPattern(name),
    value: initializer ? lowerExpression(initializer) : { is: "literal" },
    mutable: list.flags & ts.NodeFlags.Let ? true : undefined,
  }));
}

function lowerFor({ initializer, condition, incrementor, statement }: ts.ForStatement): Statement {
  const body: Statement[] = [];
  if (initializer && ts.isVariableDeclarationList(initializer)) body.push(...lowerDeclarations(initializer));
  else if (initializer) body.push({ is: "evaluate", value: lowerExpression(initializer) });
  const [test, update] = [condition, incrementor].map((part) => part && lowerExpression(part));
  return { is: "block", body: [...body, { is: "for", test, update, body: lowerBody(statement) }] };
}

function lowerForOf(node: ts.ForOfStatement): Statement {
  if (!ts.isVariableDeclarationList(node.initializer)) return unsupported(node);
  if (node.initializer.flags & ts.NodeFlags.Using) return unsupported(node);
  const pattern = lowerPattern(node.initializer.declarations[0].name);
  return { is: "for-of", pattern, source: lowerExpression(node.expression), body: lowerBody(node.statement) };
}

function lowerSwitch(node: ts.SwitchStatement): Statement {
  const { clauses } = node.caseBlock;
  // A function would be hoisted above the other cases too.
  if (clauses.some((clause) => clause.statements.some(ts.isFunctionDeclaration))) return unsupported(node);
  const cases = clauses.map((clause) => ({
    test: ts.isCaseClause(clause) ? lowerExpression(clause.expression) : undefined,
    body: lowerStatements(clause.statements),
  }));
  return { is: "switch", value: lowerExpression(node.expression), cases };
}

function lowerStatement(node: ts.Statement): Statement | Statement[] {
  if (ts.isVariableStatement(node)) return lowerDeclarations(node.declarationList);
  if (ts.isExpressionStatement(node)) return { is: "evaluate", value: lowerExpression(node.expression) };
  if (ts.isReturnStatement(node)) {
    return { is: "return", value: node.expression ? lowerExpression(node.expression) : { is: "literal" } };
  }
  if (ts.isIfStatement(node)) {
    const no = node.elseStatement && lowerBody(node.elseStatement);
    return { is: "if", test: lowerExpression(node.expression), yes: lowerBody(node.thenStatement), no };
  }
  if (ts.isBlock(node)) return lowerBody(node);
  if (ts.isForStatement(node)) return lowerFor(node);
  if (ts.isForOfStatement(node)) return lowerForOf(node);
  if (ts.isWhileStatement(node))
    return { is: "for", test: lowerExpression(node.expression), body: lowerBody(node.statement) };
  if (ts.isTryStatement(node) && !node.finallyBlock) return { is: "try", body: lowerBody(node.tryBlock) };
  if (ts.isSwitchStatement(node)) return lowerSwitch(node);
  if (ts.isBreakOrContinueStatement(node) && !node.label)
    return { is: ts.isBreakStatement(node) ? "break" : "continue" };
  if (ts.isFunctionDeclaration(node) && node.name) {
    if (!node.body) return [];
    return {
      is: "declare",
      pattern: lowerPattern(node.name),
      value: { is: "function", definition: lowerFunction(node) },
    };
  }
  if (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isEmptyStatement(node)) return [];
  if (ts.isClassDeclaration(node) || ts.isEnumDeclaration(node)) throw new NotLowerable("a local class or enum");
  return unsupported(node);
}
