// Pieces of JavaScript text. All that comes from a user's program enters generated code through these.
import type { Primitive } from "../template.js";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const STRING_LITERAL = /"(?:[^"\\]|\\.)*"/g;

export function literal(value: Primitive): string {
  if (typeof value === "string")
    return JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
  if (Object.is(value, -0)) return "(-0)";
  return typeof value === "number" && value < 0 ? `(${value})` : String(value);
}

export function propertyAccess(object: string, key: Primitive): string {
  return typeof key === "string" && IDENTIFIER.test(key) ? `${object}.${key}` : `${object}[${literal(key)}]`;
}

export function propertyDefinition(name: string, value: string): string {
  // Only the computed form makes an own property of this name.
  if (name === "__proto__") return `["__proto__"]: ${value}`;
  if (!IDENTIFIER.test(name)) return `${literal(name)}: ${value}`;
  return name === value ? name : `${name}: ${value}`;
}

export function commentText(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]/g, " ");
}

/** `expression` with its string literals and all inside brackets blanked, at the same length. */
function topLevel(expression: string): string {
  let depth = 0;
  return expression
    .replace(STRING_LITERAL, (text) => "_".repeat(text.length))
    .replace(/[^]/g, (character) => {
      if (character === ")" || character === "]") depth--;
      const outside = depth === 0;
      if (character === "(" || character === "[") depth++;
      return outside ? character : "_";
    });
}

/** Drops the parentheses around a whole expression, where it stands alone. */
export function bare(expression: string): string {
  return expression.startsWith("(") && /^\(_*\)$/.test(topLevel(expression)) ? expression.slice(1, -1) : expression;
}

export function call(callee: string, ...args: readonly string[]): string {
  return `${callee}(${args.map(bare).join(", ")})`;
}

/** For use as a condition only: `!!x` becomes `x`. */
export function negate(condition: string): string {
  const test = bare(condition);
  const outline = topLevel(test);
  if (!outline.includes(" ")) return test.startsWith("!") ? bare(test.slice(1)) : `!${test}`;
  const equality = /^((?:typeof )?\S+) ([=!])(==?) \S+$/.exec(outline);
  if (!equality) return `!(${test})`;
  const at = equality[1].length + 1;
  return test.slice(0, at) + (equality[2] === "=" ? "!" : "=") + test.slice(at + 1);
}
