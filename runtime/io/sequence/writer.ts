// Writes plain records; or, with compression, blocks.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { ByteBuilder } from "../byte-builder.js";
import { compressAll, type Codec } from "../compression/index.js";
import { unwritableValue, type ByteSink, type RecordWriter, type WriterContext } from "../format.js";
import type { SaveSpec } from "../specs.js";
import { encodeText } from "../text/writer.js";
import { writeCounted, writeLength } from "./data-input.js";
import { encodeHeader, markerOf, SYNC_BYTES } from "./header.js";
import { encodeWritable, NULL_WRITABLE, writableClassOf } from "./writables.js";

/** Hadoop's own defaults. */
const SYNC_INTERVAL_BYTES = 100 * 2 ** 10;
const BLOCK_BYTES = 1_000_000;

interface Body {
  add(key: Buffer, value: Buffer): void;
  flush(): void;
}

export function sequenceWriter(spec: SaveSpec, context: WriterContext): RecordWriter {
  const { sink, compression } = context;
  // Not random, so that every attempt writes the same bytes; but unlike that of any file which this one may hold.
  const sync = createHash("sha256").update(context.path).digest().subarray(0, SYNC_BYTES);
  const body = compression ? blockBody(markerOf({ sync }), compression, sink) : recordBody(markerOf({ sync }), sink);
  const encoded = [new ByteBuilder(), new ByteBuilder()];
  const toBytes = (text: string): Buffer => encodeText(text, context);
  let classes: readonly string[] | undefined;

  function begin([keyClass, valueClass]: readonly string[]): readonly string[] {
    sink(encodeHeader({ keyClass, valueClass, compression: spec.compression, hasBlocks: !!compression, sync }));
    return [keyClass, valueClass];
  }

  return {
    write(pair) {
      if (!Array.isArray(pair) || pair.length !== 2)
        throw unwritableValue(pair, "a SequenceFile holds [key, value] pairs");
      classes ??= begin(pair.map(writableClassOf));
      for (const side of [0, 1]) {
        if (writableClassOf(pair[side]) !== classes[side]) {
          const earlier = `the ${side ? "values" : "keys"} before it in ${basename(context.path)} are ${classes[side]}`;
          throw unwritableValue(
            pair,
            `${earlier}, and a SequenceFile has one class for all. Convert it, or use saveAsObjectFile`,
          );
        }
        encodeWritable(pair[side], encoded[side], toBytes);
      }
      body.add(encoded[0].drain(), encoded[1].drain());
    },
    finish() {
      classes ??= begin([NULL_WRITABLE, NULL_WRITABLE]);
      body.flush();
    },
  };
}

function recordBody(marker: Buffer, sink: ByteSink): Body {
  const records = new ByteBuilder();
  const flush = (): void => sink(records.drain());
  return {
    add(key, value) {
      if (records.length >= SYNC_INTERVAL_BYTES) {
        flush();
        records.bytes(marker);
      }
      records.int32(key.length + value.length);
      records.int32(key.length);
      records.bytes(key);
      records.bytes(value);
    },
    flush,
  };
}

function blockBody(marker: Buffer, codec: Codec, sink: ByteSink): Body {
  const parts = Array.from({ length: 4 }, () => new ByteBuilder());
  const [keyLengths, keys, valueLengths, values] = parts;
  let count = 0;
  function flush(): void {
    if (count === 0) return;
    const block = new ByteBuilder();
    block.bytes(marker);
    writeLength(block, count);
    for (const part of parts) writeCounted(block, compressAll(codec, part.drain()));
    sink(block.view());
    count = 0;
  }
  return {
    add(key, value) {
      writeLength(keyLengths, key.length);
      keys.bytes(key);
      writeLength(valueLengths, value.length);
      values.bytes(value);
      count++;
      if (count + keys.length + values.length >= BLOCK_BYTES) flush();
    },
    flush,
  };
}
