import { join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { AST, Rule } from "eslint";
import type { Code, Entry } from "../diagnostics/catalogue.js";
import { formatPlace } from "../diagnostics/place.js";
import type { Diagnostic, Span } from "../diagnostics/types.js";
import { INSTALL_ROOT } from "../install.js";

const MANUAL = pathToFileURL(join(INSTALL_ROOT, "docs", "diagnostics.md"));

/** The rule that reports the diagnostics with `code` among those that `diagnose` finds. */
export function createRule(
  code: Code,
  entry: Entry,
  diagnose: (context: Rule.RuleContext) => readonly Diagnostic[],
): Rule.RuleModule {
  return {
    meta: {
      type: entry.severity === "error" ? "problem" : "suggestion",
      docs: { description: entry.summary, recommended: true, url: `${MANUAL.href}#${code}` },
      hasSuggestions: entry.suggests,
      schema: [],
    },
    create: (context) => ({
      Program() {
        for (const diagnostic of diagnose(context)) if (diagnostic.code === code) report(diagnostic, context);
      },
    }),
  };
}

/** ESLint reports only in the file that it lints, so a fault in a helper elsewhere is shown at the operation. */
function report({ span, notes, message, help, suggestion }: Diagnostic, context: Rule.RuleContext): void {
  const file = fileOf(context).replaceAll(sep, "/");
  const nearby = notes.filter((note) => note.span?.file === file);
  const isHere = span?.file === file;
  const shown = isHere ? span : (nearby.find((note) => note.isOperation) ?? nearby.at(0))?.span;
  if (!span || !shown) return;
  const edits = isHere ? suggestion?.edits : undefined;
  context.report({
    loc: locationOf(shown),
    message: `${isHere ? "" : `${formatPlace(span, context.cwd)}: `}${message} ${help}`,
    suggest: suggestion &&
      edits && [
        {
          desc: suggestion.description,
          fix: () => edits.map(({ start, end, text }) => ({ range: [start, end], text })),
        },
      ],
  });
}

/** Text from standard input may come with a relative name. */
export function fileOf({ cwd, filename }: Rule.RuleContext): string {
  return resolve(cwd, filename);
}

function locationOf({ line, column, endLine, endColumn }: Span): AST.SourceLocation {
  return { start: { line, column: column - 1 }, end: { line: endLine, column: endColumn - 1 } };
}
