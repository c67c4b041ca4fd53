import type { ts } from "ts-morph";

const COMMENT_LINE = /^\s*(?:\/\/|\/\*.*\*\/\s*$)/;
const DIRECTIVE = /^\s*\/[/*]\s*rddc-ignore\s(.*)/;

/** Whether `// rddc-ignore <code>` is among the comment lines just above the line on which `node` starts. */
export function isIgnored(code: string, node: ts.Node): boolean {
  const file = node.getSourceFile();
  const starts = file.getLineStarts();
  for (let line = file.getLineAndCharacterOfPosition(node.getStart(file)).line - 1; line >= 0; line--) {
    const text = file.text.slice(starts[line], starts[line + 1]);
    if (!COMMENT_LINE.test(text)) break;
    const codes = DIRECTIVE.exec(text)?.[1].split(" -- ")[0];
    if (codes?.split(/[^\w-]+/).includes(code)) return true;
  }
  return false;
}
