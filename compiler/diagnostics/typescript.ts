import { ts } from "ts-morph";
import { spanBetween } from "./span.js";
import type { Diagnostic, Note } from "./types.js";

/** One of TypeScript's own syntax, type or option diagnostics, as our record. */
export function fromTypeScript(diagnostic: ts.Diagnostic): Diagnostic {
  return {
    code: `TS${diagnostic.code}`,
    severity: diagnostic.category === ts.DiagnosticCategory.Error ? "error" : "warning",
    ...toNote(diagnostic),
    notes: diagnostic.relatedInformation?.map(toNote) ?? [],
  };
}

function toNote({ messageText, file, start = 0, length = 0 }: ts.DiagnosticRelatedInformation): Note {
  return {
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    span: file && spanBetween(file, start, Math.min(start + length, file.text.length)),
  };
}
