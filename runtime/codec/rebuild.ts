// Makes a value from its tokens, without recursion. An object is made when it opens, so that its parts can refer to it.
import { RddcError } from "../errors.js";
import { builtInNamed } from "./built-ins.js";
import { ACCESSOR, corruptValue, HIDDEN, isTag, Tag, TokenReader } from "./tokens.js";
import type { ClassTable, CodecExtension, TravellingClass } from "./types.js";

/** An object whose parts are being read. */
interface Frame {
  readonly parts: unknown[];
  readonly count: number;
  /** Puts the parts in place, and gives the object. */
  readonly close: (parts: unknown[]) => unknown;
}

/** Stands for an object that has been opened, and is not whole yet. */
const OPENED = Symbol("opened");

const itself = (parts: unknown[]): unknown => parts;

export function classNamed(classes: ClassTable, name: string): TravellingClass {
  const type = classes.byName(name);
  if (type) return type;
  throw new RddcError(
    "unknown-class",
    `The data holds an instance of the class ${name}, which this program does not have. ` +
      "Import the class, under the name and from the file that it had when the data was written.",
  );
}

export function rebuild(tokens: readonly unknown[], classes: ClassTable, extension?: CodecExtension): unknown {
  return new Rebuilder(new TokenReader(tokens), classes, extension).run();
}

class Rebuilder {
  private readonly frames: Frame[] = [];
  private readonly objects: unknown[] = [];
  private readonly layouts: string[][] = [];
  private segments: Map<number, ArrayBuffer> | undefined;

  constructor(
    private readonly tokens: TokenReader,
    private readonly classes: ClassTable,
    private readonly extension: CodecExtension | undefined,
  ) {}

  run(): unknown {
    const { frames } = this;
    let value = this.read();
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      if (value !== OPENED) frame.parts.push(value);
      value = frame.parts.length < frame.count ? this.read() : frames.pop()!.close(frame.parts);
    }
    return value;
  }

  private read(): unknown {
    const { tokens } = this;
    const token = tokens.next();
    if (!isTag(token)) return tokens.primitive(token);
    switch (token) {
      case Tag.reference: {
        const object = this.objects[tokens.count()];
        if (object === undefined) throw corruptValue();
        return object;
      }
      case Tag.extension:
        if (!this.extension) throw corruptValue();
        return this.extension.revive(tokens.next() as number);
      case Tag.array: {
        const array: unknown[] = [];
        return this.open(array, tokens.count(), itself, array);
      }
      case Tag.record: {
        const names: string[] = [];
        for (let left = tokens.count(); left > 0; left--) names.push(tokens.string());
        this.layouts.push(names);
        return this.openRecord(names);
      }
      case Tag.likeRecord:
        return this.openRecord(this.layouts[tokens.count(this.layouts.length - 1)]);
      case Tag.object:
        return this.openBuiltIn();
      case Tag.encoded:
        return this.openEncoded();
      default:
        return tokens.primitive(token);
    }
  }

  private open(object: unknown, count: number, close: Frame["close"], parts: unknown[] = []): typeof OPENED {
    this.objects.push(object);
    this.frames.push({ parts, count, close });
    return OPENED;
  }

  private openRecord(names: readonly string[]): typeof OPENED {
    const record: Record<string, unknown> = {};
    return this.open(record, names.length, (parts) => {
      for (let i = 0; i < names.length; i++) {
        if (names[i] === "__proto__") define(record, names[i], 0, parts, i);
        else record[names[i]] = parts[i];
      }
      return record;
    });
  }

  private openEncoded(): typeof OPENED {
    const { name, codec } = classNamed(this.classes, this.tokens.string());
    if (!codec) {
      const advice = "Call registerClass for it, as the program that wrote the data did.";
      throw new RddcError("unknown-class", `The data holds an encoded instance of the class ${name}. ${advice}`);
    }
    const id = this.objects.length;
    return this.open(undefined, 1, ([data]) => (this.objects[id] = codec.decode(data)));
  }

  private openBuiltIn(): typeof OPENED {
    const { tokens } = this;
    const builtIn = builtInNamed(tokens.string());
    if (!builtIn) throw corruptValue();
    const className = tokens.primitive(tokens.next());
    const args = builtIn.binary
      ? [this.segment(tokens.count()), tokens.count(Infinity), tokens.count(Infinity)]
      : Array.from({ length: tokens.count() }, () => tokens.primitive(tokens.next()));
    let object: object;
    try {
      object = builtIn.create(...(args as never[]));
    } catch (cause) {
      throw corruptValue(cause);
    }
    if (className === false) Object.setPrototypeOf(object, null);
    else if (className !== null) Object.setPrototypeOf(object, classNamed(this.classes, String(className)).prototype);

    const entryCount = tokens.count();
    const properties: [key: PropertyKey, flags: number, part: number][] = [];
    let count = entryCount;
    for (let left = tokens.count(); left > 0; left--) {
      const key = tokens.primitive(tokens.next()) as PropertyKey;
      const flags = tokens.count(HIDDEN | ACCESSOR);
      if (flags & ACCESSOR && !this.extension) throw corruptValue();
      properties.push([key, flags, count]);
      count += flags & ACCESSOR ? 2 : 1;
    }
    return this.open(object, count, (parts) => {
      for (const [key, flags, part] of properties) define(object, key, flags, parts, part);
      parts.length = entryCount;
      builtIn.fill?.(object, parts);
      return object;
    });
  }

  /** A copy, as msgpackr's bytes are views of its input. */
  private segment(index: number): ArrayBuffer {
    let buffer = (this.segments ??= new Map()).get(index);
    if (!buffer) this.segments.set(index, (buffer = new Uint8Array(this.tokens.bytesAt(index)).buffer));
    return buffer;
  }
}

/** Never assigns, since that would call a setter: `__proto__`'s, or a class's. */
function define(object: object, key: PropertyKey, flags: number, parts: readonly unknown[], at: number): void {
  const enumerable = (flags & HIDDEN) === 0;
  const property =
    flags & ACCESSOR
      ? ({ get: parts[at], set: parts[at + 1], enumerable, configurable: true } as PropertyDescriptor)
      : { value: parts[at], writable: true, enumerable, configurable: true };
  if (!Reflect.defineProperty(object, key, property)) throw corruptValue();
}
