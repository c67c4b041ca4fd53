// The "rddc/eslint" entry: the compiler's check phase, as one rule for each diagnostic.
import { createRequire } from "node:module";
import { join } from "node:path";
import type { ESLint, Linter, Rule } from "eslint";
import { ENTRIES } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { DIST_FOLDER, VERSION } from "../install.js";
import type { Checker } from "./checker.js";
import { ImportScanner, isSourceFile } from "./imports.js";
import { createRule, fileOf } from "./rule.js";

interface Plugin extends ESLint.Plugin {
  readonly rules: Record<string, Rule.RuleModule>;
  readonly configs: { readonly recommended: Linter.Config };
}

function createPlugin(): Plugin {
  const scanner = new ImportScanner();
  let checker: Checker | undefined;
  // ESLint hands every rule the same source object for one pass over a file, so the rules share one check.
  const results = new WeakMap<object, readonly Diagnostic[]>();

  function diagnose(context: Rule.RuleContext): readonly Diagnostic[] {
    const { sourceCode } = context;
    let diagnostics = results.get(sourceCode);
    if (!diagnostics) {
      const file = fileOf(context);
      const isRelevant = isSourceFile(file) && scanner.mayReachRddc(file, sourceCode.text);
      diagnostics = isRelevant ? (checker ??= loadChecker()).check(file, sourceCode.text) : [];
      results.set(sourceCode, diagnostics);
    }
    return diagnostics;
  }

  const recommended: Linter.Config = {
    name: "rddc/recommended",
    rules: Object.fromEntries(
      ENTRIES.map(([code, { severity }]) => [`rddc/${code}`, severity === "error" ? "error" : "warn"]),
    ),
  };
  const plugin: Plugin = {
    meta: { name: "rddc", version: VERSION },
    rules: Object.fromEntries(ENTRIES.map(([code, entry]) => [code, createRule(code, entry, diagnose)])),
    configs: { recommended },
  };
  recommended.plugins = { rddc: plugin };
  return plugin;
}

/** Rules are synchronous, so this can't be `import()`. */
function loadChecker(): Checker {
  const loaded = createRequire(import.meta.url)(join(DIST_FOLDER, "eslint-checker.js")) as { Checker: typeof Checker };
  return new loaded.Checker();
}

const plugin: Plugin = createPlugin();
export default plugin;
