import type { ts } from "ts-morph";
import { CATALOGUE } from "../diagnostics/catalogue.js";
import { isIgnored } from "../diagnostics/ignore.js";
import { spanOf } from "../diagnostics/span.js";
import type { Diagnostic, Span } from "../diagnostics/types.js";
import type { Finding } from "./analysis.js";
import { remember } from "./memo.js";

type Placed = Diagnostic & { readonly span: Span };

/** The findings as diagnostics: each once, in order of place, without those that a comment silences. */
export function report(findings: readonly Finding[]): Diagnostic[] {
  const seen = new Map<ts.Node, Set<string>>();
  const diagnostics: Placed[] = [];
  for (const finding of findings) {
    const diagnostic = toDiagnostic(finding);
    const { code, span } = diagnostic;
    const lists = [finding.node, finding.subject ?? finding.node].map((key) => remember(seen, key, () => new Set()));
    const line = `${code} ${span.file}:${span.line}`;
    if (!lists.some((lines) => lines.has(line)) && !isSilenced(finding)) diagnostics.push(diagnostic);
    for (const lines of lists) lines.add(line);
  }
  return diagnostics.sort(({ span: a }, { span: b }) =>
    a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1,
  );
}

/** The comment may stand above any line that the diagnostic shows. */
function isSilenced({ code, node, notes = [] }: Finding): boolean {
  return [node, ...notes.flatMap((note) => note?.node ?? [])].some((each) => isIgnored(code, each));
}

function toDiagnostic({ code, message, node, notes = [], help, suggestion }: Finding): Placed {
  return {
    code,
    severity: CATALOGUE[code].severity,
    message,
    span: spanOf(node),
    notes: notes.flatMap((note) =>
      note ? [{ message: note.message, span: spanOf(note.node), isOperation: note.isOperation }] : [],
    ),
    help: help ?? CATALOGUE[code].help,
    suggestion,
  };
}
