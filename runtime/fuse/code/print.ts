// Prints a tree in which every path ends in a jump as the structured code that a person would have written.
import { FUNCTION, type Block, type Jump, type Label } from "./block.js";
import { bare, negate } from "./syntax.js";

type Statement =
  | { readonly is: "line" | "comment"; readonly text: string }
  | Jump
  | { readonly is: "if"; readonly test: string; readonly yes: Statement[]; readonly no: Statement[] }
  | { readonly is: "loop"; readonly label: Label; readonly header: string; readonly body: Statement[] }
  | { readonly is: "block"; readonly label: Label; readonly body: Statement[] };

export function printBlock(block: Block, indent: string): string[] {
  const lines: string[] = [];
  print(dropJumps(flatten(block, []), [{ keyword: "return", label: FUNCTION }]), indent, {
    lines,
    labels: new Map(),
    loop: undefined,
  });
  return lines;
}

function isJumpAlone(statements: readonly Statement[]): boolean {
  return statements.length === 1 && statements[0].is === "jump";
}

/** Opens plain blocks, and turns an arm that only leaves into an early exit. */
function flatten(block: Block, into: Statement[]): Statement[] {
  for (const node of block.nodes) {
    if (node.is === "guard") {
      const leave: Jump = { is: "jump", keyword: "break", label: node.label };
      if (node.holds !== "") into.push({ is: "if", test: negate(node.holds), yes: [leave], no: [] });
    } else if (node.is === "if") {
      const yes = flatten(node.yes, []);
      const no = flatten(node.no, []);
      if (isJumpAlone(yes)) into.push({ is: "if", test: node.test, yes, no: [] }, ...no);
      else if (isJumpAlone(no)) into.push({ is: "if", test: negate(node.test), yes: no, no: [] }, ...yes);
      else into.push({ is: "if", test: node.test, yes, no });
    } else if (node.is === "loop") into.push({ ...node, body: flatten(node.body, []) });
    else if (node.is !== "block") into.push(node);
    else if (node.label) into.push({ is: "block", label: node.label, body: flatten(node.body, []) });
    else flatten(node.body, into);
  }
  return into;
}

function jumpsTo(statements: readonly Statement[], label: Label): boolean {
  return statements.some((statement) => {
    if (statement.is === "jump") return statement.label === label;
    if (statement.is === "if") return jumpsTo(statement.yes, label) || jumpsTo(statement.no, label);
    return "body" in statement && jumpsTo(statement.body, label);
  });
}

/** Removes each jump to where control would go anyway, then the labels that nothing names. */
function dropJumps(statements: readonly Statement[], implied: readonly Omit<Jump, "is">[]): Statement[] {
  const isImplied = ({ keyword, label }: Jump): boolean =>
    implied.some((jump) => jump.keyword === keyword && jump.label === label);
  const result: Statement[] = [];
  for (const statement of statements.toReversed()) {
    const atEnd = result.length === 0 ? implied : [];
    if (statement.is === "jump") {
      if (result.length > 0 || !isImplied(statement)) result.push(statement);
    } else if (statement.is === "if") {
      const [yes, no] = [statement.yes, statement.no].map((arm) => dropJumps(arm, atEnd));
      // Where both arms end in the same jump, it is written once, after them.
      const [a, b] = [yes.at(-1), no.at(-1)];
      if (a?.is === "jump" && b?.is === "jump" && a.keyword === b.keyword && a.label === b.label) {
        result.push(a);
        yes.pop();
        no.pop();
      }
      if (yes.length > 0) result.push({ ...statement, yes, no });
      else if (no.length > 0) result.push({ is: "if", test: negate(statement.test), yes: no, no: [] });
    } else if (statement.is === "loop") {
      result.push({ ...statement, body: dropJumps(statement.body, [{ keyword: "continue", label: statement.label }]) });
    } else if (statement.is === "block") {
      const body = dropJumps(statement.body, [...atEnd, { keyword: "break", label: statement.label }]);
      if (jumpsTo(body, statement.label)) result.push({ ...statement, body });
      else result.push(...body.reverse());
    } else result.push(statement);
  }
  return result.reverse();
}

interface Page {
  readonly lines: string[];
  /** A label gets its name when a jump first needs it. */
  readonly labels: Map<Label, string>;
  readonly loop: Label | undefined;
}

function printJump({ keyword, label }: Jump, { labels, loop }: Page): string {
  if (label === loop || label === FUNCTION) return `${keyword};`;
  if (!labels.has(label)) {
    const namesakes = [...labels.keys()].filter(({ hint }) => hint === label.hint).length;
    labels.set(label, namesakes === 0 ? label.hint : `${label.hint}${namesakes + 1}`);
  }
  return `${keyword} ${labels.get(label)};`;
}

function print(statements: readonly Statement[], indent: string, page: Page): void {
  const { lines } = page;
  const inner = `${indent}  `;
  for (const statement of statements) {
    if (statement.is === "jump") lines.push(indent + printJump(statement, page));
    else if (statement.is === "if") {
      const { test, yes, no } = statement;
      if (
        no.length === 0 &&
        yes.length === 1 &&
        (yes[0].is === "jump" || (yes[0].is === "line" && !yes[0].text.startsWith("const ")))
      ) {
        print(yes, `${indent}if (${bare(test)}) `, page);
        continue;
      }
      lines.push(`${indent}if (${bare(test)}) {`);
      print(yes, inner, page);
      if (no.length > 0) lines.push(`${indent}} else {`);
      print(no, inner, page);
      lines.push(`${indent}}`);
    } else if ("body" in statement) {
      const opening = lines.push("") - 1;
      print(statement.body, inner, statement.is === "loop" ? { ...page, loop: statement.label } : page);
      const name = page.labels.get(statement.label);
      lines[opening] = `${indent}${name ? `${name}: ` : ""}${statement.is === "loop" ? `${statement.header} ` : ""}{`;
      lines.push(`${indent}}`);
    } else lines.push(indent + (statement.is === "comment" ? `// ${statement.text}` : statement.text));
  }
}
