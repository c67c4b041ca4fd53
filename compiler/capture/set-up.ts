// Statements that configure a package itself, which a worker repeats before it uses that package.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { packageNameOf } from "./libraries.js";
import { evaluates, innermost, isAccess, isAssignment, rootOf, staticKey } from "./syntax.js";
import type { ModuleFacts } from "./types.js";

/** Only these are known to have no effect beyond the package's own settings. */
const CONFIGURING_FUNCTION =
  /^(?:extend|use|mixin|set|config|configure|locale|(?:define|update)Locale|setDefault\w*|setGlobal\w+|setLocale|setOptions|setConfig|setErrorMap|(?:enable|register)[A-Z]\w+)$/;

/** The package that `effect` configures, as `Decimal.set({ precision })` and `Big.DP = 10` do. */
export function packageSetUpBy(effect: ts.Expression, { scopes, libraries }: ModuleFacts): string | undefined {
  const expression = innermost(effect);
  const target = isAssignment(expression)
    ? expression.left
    : ts.isCallExpression(expression)
      ? expression.expression
      : undefined;
  if (!target || evaluates(expression, ts.isAwaitExpression)) return undefined;
  if (!(isAssignment(expression) ? isAccess(target) : CONFIGURING_FUNCTION.test(staticKey(target) ?? "")))
    return undefined;
  // `_.set(object, path, value)` and `_.extend(object, source)` change their first argument, not their package.
  const [subject, ...rest] = ts.isCallExpression(expression) ? expression.arguments : [];
  if (
    rest.length > 0 &&
    !ts.isStringLiteralLike(subject) &&
    !libraries.specifierOf(scopes.bindingOf(rootOf(subject)))
  ) {
    if (/^(?:set|extend)$/.test(staticKey(target)!)) return undefined;
  }
  const specifier = libraries.specifierOf(scopes.bindingOf(rootOf(target)));
  return specifier === undefined || isBuiltin(specifier) ? undefined : packageNameOf(specifier);
}
