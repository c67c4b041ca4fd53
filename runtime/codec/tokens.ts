// A packed value is one flat MessagePack array of tokens. msgpackr sees only what it carries faithfully (null,
// booleans, most numbers, most strings, bytes), and no nesting, so no depth overflows the stack.
// Object files hold this format: docs/value-format.md describes it, and a tag's meaning never changes.
import { RddcError } from "../errors.js";

export type Token = null | boolean | number | string | Uint8Array;

/** The integers -1 to -32 take one byte in MessagePack, and are set aside as tags. */
export const Tag = {
  undefined: -1,
  negativeZero: -2,
  negative: -3,
  bigint: -4,
  utf16: -5,
  registeredSymbol: -6,
  wellKnownSymbol: -7,
  reference: -8,
  extension: -9,
  array: -10,
  record: -11,
  likeRecord: -12,
  object: -13,
  encoded: -14,
} as const;

const LAST_TAG = -32;

/** Bits of a property's flags. An accessor takes two values: its getter and its setter. */
export const HIDDEN = 1;
export const ACCESSOR = 2;

export function isTag(token: unknown): boolean {
  return typeof token === "number" && token < 0 && token >= LAST_TAG && Number.isInteger(token);
}

/** False for a symbol that means nothing in another thread. */
export function writePrimitive(tokens: Token[], value: unknown): boolean {
  switch (typeof value) {
    case "number":
      if (Object.is(value, -0)) tokens.push(Tag.negativeZero);
      else if (isTag(value)) tokens.push(Tag.negative, -value);
      else tokens.push(value);
      return true;
    case "string":
      // UTF-8 has no lone surrogates, and msgpackr takes a leading U+FEFF for a byte-order mark.
      if (value.isWellFormed() && !value.startsWith("\ufeff")) tokens.push(value);
      else tokens.push(Tag.utf16, Buffer.from(value, "utf16le"));
      return true;
    case "undefined":
      tokens.push(Tag.undefined);
      return true;
    case "bigint":
      tokens.push(Tag.bigint, value.toString(16));
      return true;
    case "symbol":
      return writeSymbol(tokens, value);
    default:
      tokens.push(value as boolean | null);
      return true;
  }
}

function writeSymbol(tokens: Token[], symbol: symbol): boolean {
  const key = Symbol.keyFor(symbol);
  const name = Object.getOwnPropertyNames(Symbol).find((name) => Reflect.get(Symbol, name) === symbol);
  if (name === undefined && key === undefined) return false;
  tokens.push(name === undefined ? Tag.registeredSymbol : Tag.wellKnownSymbol);
  return writePrimitive(tokens, name ?? key);
}

export function corruptValue(cause?: unknown): RddcError {
  return new RddcError(
    "corrupt-value",
    "A stored value is damaged, or was written by a newer version of rddc. Write the data again, or upgrade.",
    { cause },
  );
}

/** Reads tokens in order, trusting none of them. */
export class TokenReader {
  private at = 0;

  constructor(private readonly tokens: readonly unknown[]) {}

  next(): unknown {
    if (this.at >= this.tokens.length) throw corruptValue();
    return this.tokens[this.at++];
  }

  /** An index, or a count of things that each take at least one token. */
  count(limit: number = this.tokens.length): number {
    const count = this.next();
    if (typeof count !== "number" || !Number.isInteger(count) || count < 0 || count > limit) throw corruptValue();
    return count;
  }

  string(): string {
    const text = this.primitive(this.next());
    if (typeof text !== "string") throw corruptValue();
    return text;
  }

  bytesAt(index: number): Uint8Array {
    const bytes = this.tokens[index];
    if (!(bytes instanceof Uint8Array)) throw corruptValue();
    return bytes;
  }

  /** The primitive that starts with `token`, which has been read. */
  primitive(token: unknown): unknown {
    if (!isTag(token)) {
      if (typeof token === "object" && token !== null) throw corruptValue();
      return token;
    }
    switch (token) {
      case Tag.undefined:
        return undefined;
      case Tag.negativeZero:
        return -0;
      case Tag.negative:
        return -this.count(-LAST_TAG);
      case Tag.bigint: {
        const digits = this.string();
        if (!/^-?[0-9a-f]+$/.test(digits)) throw corruptValue();
        return digits.startsWith("-") ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
      }
      case Tag.utf16:
        return Buffer.from(this.bytesAt(this.at++)).toString("utf16le");
      case Tag.registeredSymbol:
        return Symbol.for(this.string());
      case Tag.wellKnownSymbol: {
        const symbol: unknown = Reflect.get(Symbol, this.string());
        if (typeof symbol !== "symbol") throw corruptValue();
        return symbol;
      }
      default:
        throw corruptValue();
    }
  }
}
