import type { ts } from "ts-morph";
import type { Span } from "./types.js";

export function spanOf(node: ts.Node): Span {
  const file = node.getSourceFile();
  return spanBetween(file, node.getStart(file), node.end);
}

export function spanBetween(file: ts.SourceFile, start: number, end: number): Span {
  const from = file.getLineAndCharacterOfPosition(start);
  const to = file.getLineAndCharacterOfPosition(end);
  return {
    file: file.fileName,
    source: file.text,
    start,
    end,
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}
