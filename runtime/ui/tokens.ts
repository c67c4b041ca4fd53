// Just enough of JavaScript's lexical grammar to colour code and to match its brackets.

export interface Token {
  readonly kind: "comment" | "string" | "number" | "keyword" | "call" | "plain";
  readonly text: string;
}

const KEYWORDS =
  "as async await break case catch class const continue default do else export false finally for from function if " +
  "import in instanceof interface let new null of return switch this throw true try type typeof undefined var void " +
  "while yield";

/** A slash starts a regular expression only where no operand has just ended. */
const REGULAR_EXPRESSION = /(?<=[(,=:!&|?>] ?)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/[a-z]*/;

const PATTERNS: readonly (readonly [Token["kind"], RegExp])[] = [
  ["comment", /\/\/.*|\/\*[^]*?\*\//],
  ["string", /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`/],
  ["string", REGULAR_EXPRESSION],
  ["number", /\d[\w.]*/],
  ["keyword", new RegExp(`(?<!\\.)(?:${KEYWORDS.replaceAll(" ", "|")})(?![\\w$])`)],
  ["call", /[\w$]+(?=\()/],
  ["plain", /[\w$]+|[^]/],
];

const TOKEN = new RegExp(PATTERNS.map(([, { source }]) => `(${source})`).join("|"), "g");

/** Together they spell `code`. A bracket outside strings and comments is a token by itself. */
export function* tokensOf(code: string): Generator<Token> {
  for (const [text, ...groups] of code.matchAll(TOKEN)) yield { kind: PATTERNS[groups.indexOf(text)][0], text };
}
