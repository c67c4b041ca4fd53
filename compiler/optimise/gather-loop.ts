// Rewrites the loop that gathers a function's results as the `flatMap` that it is, which the fuser runs with no array:
//
//   const out = [];                                    return words.flatMap((w) => {
//   for (const w of words) if (w) out.push([w, 1]);      if (w) return [[w, 1]];
//   return out;                                          return [];
//                                                      });
import type { Expression, Statement } from "../../runtime/fuse/template.js";

const NOTHING: Statement = { is: "return", value: { is: "array", items: [] } };

/** Undefined unless `body` ends in such a loop, and uses the array in no other way. */
export function rewriteGatherLoop(body: readonly Statement[]): Statement[] | undefined {
  const [loop, result] = body.slice(-2);
  if (body.length < 3 || loop.is !== "for-of" || result.is !== "return" || result.value.is !== "name") return undefined;
  const { name } = result.value;
  const before = body.slice(0, -2).filter((statement) => !declaresEmptyArray(statement, name));
  if (before.length !== body.length - 3 || contains(loop.body, ({ is }) => is === "break" || is === "return"))
    return undefined;
  const definition = { parameters: [{ pattern: loop.pattern }], body: [returnPushed(loop.body, name, true), NOTHING] };
  const callee: Expression = {
    is: "member",
    object: loop.source,
    key: { is: "literal", value: "flatMap" },
    at: [1, 1],
  };
  const gathered: Expression = { is: "call", callee, args: [{ is: "function", definition }], at: [1, 1] };
  const rewritten: Statement[] = [...before, { is: "return", value: gathered }];
  const isLeftOver = (node: Part): boolean => (node.is === "name" && node.name === name) || node.is === "continue";
  return contains(rewritten, isLeftOver) ? undefined : rewritten;
}

function declaresEmptyArray(statement: Statement, name: string): boolean {
  if (statement.is !== "declare" || statement.pattern.is !== "name" || statement.pattern.name !== name) return false;
  return statement.value.is === "array" && statement.value.items.length === 0;
}

/** A push becomes a return only where nothing follows it in the pass. */
function returnPushed(statement: Statement, name: string, isLast: boolean): Statement {
  switch (statement.is) {
    case "continue":
      return NOTHING;
    case "block":
      return {
        ...statement,
        body: statement.body.map((inner, index, all) => returnPushed(inner, name, isLast && index === all.length - 1)),
      };
    case "if":
      return {
        ...statement,
        yes: returnPushed(statement.yes, name, isLast),
        no: statement.no && returnPushed(statement.no, name, isLast),
      };
    case "evaluate": {
      const { value } = statement;
      if (!isLast || value.is !== "call" || value.callee.is !== "member" || value.args.length !== 1) return statement;
      const { object, key } = value.callee;
      const isPush = object.is === "name" && object.name === name && key.is === "literal" && key.value === "push";
      return isPush ? { is: "return", value: { is: "array", items: value.args } } : statement;
    }
    default:
      return statement;
  }
}

interface Part {
  readonly is?: string;
  readonly name?: string;
}

function contains(tree: unknown, test: (node: Part) => boolean): boolean {
  if (typeof tree !== "object" || tree === null) return false;
  return test(tree) || Object.values(tree).some((child) => contains(child, test));
}
