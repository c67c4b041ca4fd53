// The builtins that are worth inlining, as the compiler would have lowered them.
import type { Expression, Name, Template } from "./template.js";

const name = (text: string): Name => ({ is: "name", name: text });
const binary = (left: Expression, operator: "+" | "===", right: Expression): Expression => ({
  is: "binary",
  operator,
  left,
  right,
  at: [1, 1],
});

const sum: Expression = {
  is: "conditional",
  test: binary({ is: "unary", operator: "typeof", value: name("x") }, "===", { is: "literal", value: "number" }),
  yes: binary(name("total"), "+", name("x")),
  no: { is: "unsupported", what: "an element that is not a number" },
};

const numbered: Expression = {
  is: "array",
  items: [name("x"), { is: "call", callee: name("next"), args: [], at: [1, 1] }],
};

function returning(parameters: readonly string[], value: Expression): Template {
  return { file: "", parameters: parameters.map((text) => ({ pattern: name(text) })), body: [{ is: "return", value }] };
}

export const BUILTIN_TEMPLATES: ReadonlyMap<string | undefined, Template> = new Map([
  ["sum", returning(["total", "x"], sum)],
  ["withIndex", returning(["x"], numbered)],
  ["withUniqueId", returning(["x"], numbered)],
]);

/** A builtin whose template has free names carries their values. */
export function capturesOfBuiltin(fn: { readonly captures?: Record<string, unknown> }): Record<string, unknown> {
  return fn.captures ?? {};
}
