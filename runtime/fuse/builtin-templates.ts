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

export const BUILTIN_TEMPLATES: ReadonlyMap<string | undefined, Template> = new Map([
  [
    "sum",
    {
      file: "",
      parameters: [{ pattern: name("total") }, { pattern: name("x") }],
      body: [{ is: "return", value: sum }],
    },
  ],
]);
