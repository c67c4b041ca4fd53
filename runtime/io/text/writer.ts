import type { RecordWriter, WriterContext } from "../format.js";
import type { SaveSpec } from "../specs.js";

const FLUSH_LENGTH = 64 * 2 ** 10;

/** Writes a line for each value. */
export async function lineWriter(
  _spec: SaveSpec,
  { sink, resources, path }: WriterContext,
  toLine: (value: unknown) => string,
): Promise<RecordWriter> {
  let pending = "";
  const flush = (): void => {
    if (!pending.isWellFormed()) {
      const message = `UTF-8 cannot hold a lone surrogate, so ${path} has U+FFFD in its place. saveAsObjectFile keeps any string.`;
      resources.warn({ code: "lone-surrogate", message });
    }
    sink(Buffer.from(pending));
    pending = "";
  };
  return {
    write(value) {
      pending += toLine(value) + "\n";
      if (pending.length >= FLUSH_LENGTH) flush();
    },
    finish: flush,
  };
}

export function textWriter(spec: SaveSpec, context: WriterContext): Promise<RecordWriter> {
  return lineWriter(spec, context, (value) =>
    typeof value === "object" && value !== null ? JSON.stringify(value) : String(value),
  );
}
