import type { Context } from "rddc";

class ParseError extends Error {
  override name = "ParseError";
  constructor(readonly line: number) {
    super(`line ${line}`);
  }
}

export default async function (sc: Context) {
  const errors = await sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => new ParseError(n))
    .collect();
  return errors.map((error) => [error instanceof ParseError, error.message, error.line]);
}
