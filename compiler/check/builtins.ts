import { ts } from "ts-morph";

const PLATFORM_FILE = /\/lib\.[^/]*\.d\.ts$|\/@types\/node\//;
const LODASH_FILE = /\/@types\/lodash\//;

/** The interfaces whose methods do what those of another do. */
const FAMILIES: readonly (readonly [RegExp, string])[] = [
  [/^(Readonly)?Array$|^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$|^IteratorObject$/, "Array"],
  [/^(Readonly|Weak)?Map$/, "Map"],
  [/^(Readonly|Weak)?Set$/, "Set"],
  [/^(Callable|Newable)Function$/, "Function"],
];

/** Whether the language or Node declares `node`. */
export function isPlatform(node: ts.Node): boolean {
  return PLATFORM_FILE.test(node.getSourceFile().fileName);
}

/** "Array.push", "Object.assign" or "randomUUID" for a function of the language, Node or lodash. */
export function builtinName(symbol: ts.Symbol | undefined): string | undefined {
  const declaration = symbol?.declarations?.[0];
  if (!symbol || !declaration) return undefined;
  if (LODASH_FILE.test(declaration.getSourceFile().fileName)) return `lodash.${symbol.name}`;
  if (!isPlatform(declaration)) return undefined;
  const owner = ts.isModuleBlock(declaration.parent) ? declaration.parent.parent : declaration.parent;
  const ownerName = (owner as ts.NamedDeclaration).name;
  if (!ownerName || !ts.isIdentifier(ownerName) || ownerName.text === "global") return symbol.name;
  const family = FAMILIES.find(([pattern]) => pattern.test(ownerName.text))?.[1];
  return `${family ?? ownerName.text.replace(/Constructor$/, "")}.${symbol.name}`;
}

/** The symbols of the functions that `callee` may be, by its type. */
export function calleeSymbols(callee: ts.Node, checker: ts.TypeChecker): ts.Symbol[] {
  const type = checker.getTypeAtLocation(callee);
  // A function with properties of its own has a nameless type.
  const named = type.getSymbol()?.name === ts.InternalSymbolName.Type ? checker.getSymbolAtLocation(callee) : undefined;
  return named ? [named] : (type.isUnion() ? type.types : [type]).flatMap((member) => member.getSymbol() ?? []);
}

export function builtinCalled(call: ts.CallExpression, checker: ts.TypeChecker): string | undefined {
  return builtinName(calleeSymbols(call.expression, checker)[0]);
}

const CHANGES_RECEIVER = new RegExp(
  `^(?:${[
    "Array\\.(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set)",
    "Map\\.(?:set|delete|clear|getOrInsert\\w*)",
    "Set\\.(?:add|delete|clear)",
    "(?:Date|DataView)\\.set\\w+",
    "Buffer\\.(?:write\\w*|fill|swap\\d+|reverse)",
    "URLSearchParams\\.(?:set|append|delete|sort)",
  ].join("|")})$`,
);

const CHANGES_FIRST_ARGUMENT = new RegExp(
  `^(?:${[
    "Object\\.(?:assign|defineProperty|defineProperties|setPrototypeOf)",
    "Reflect\\.(?:set|deleteProperty|defineProperty|setPrototypeOf)",
    "lodash\\.(?:assign|defaults|merge|set|unset|update|pull|remove|fill|reverse)(?:In|With|Deep|All|At)?",
  ].join("|")})$`,
);

export function changesReceiver(builtin: string): boolean {
  return CHANGES_RECEIVER.test(builtin);
}

export function changesFirstArgument(builtin: string): boolean {
  return CHANGES_FIRST_ARGUMENT.test(builtin);
}

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.VoidLike |
  ts.TypeFlags.Null;

export function isPrimitive(type: ts.Type): boolean {
  return type.isUnion() ? type.types.every(isPrimitive) : (type.flags & PRIMITIVE) !== 0;
}
