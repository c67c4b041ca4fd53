// Decodes one column of a row group. hyparquet's own entry points are asynchronous, and hold a whole group as rows.
import { crc32 } from "node:zlib";
import type { ColumnMetaData, Compressors, DecodedArray, ParquetParsers, SchemaTree } from "hyparquet";
import { assembleNested } from "hyparquet/src/assemble.js";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { getTreePath, isFlatColumn } from "hyparquet/src/schema.js";
import { finisherOf, forAssembly, keyOfPath, withoutDecimal } from "./values.js";

export interface ColumnChunk {
  readonly metadata: ColumnMetaData;
  readonly bytes: Buffer;
}

const MAX_PAGE_BYTES = 2 ** 30;

const PARSERS: ParquetParsers = {
  ...DEFAULT_PARSERS,
  // Unlike the default, this keeps a leading U+FEFF.
  stringFromBytes: (bytes) => bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(),
  timestampFromMicroseconds: (time) => dateOf(time, 1000n),
  timestampFromNanoseconds: (time) => dateOf(time, 1_000_000n),
};

/** Returns a function that gives the column's next value. A flat column is decoded a page at a time. */
export function columnCursor(
  root: SchemaTree,
  column: SchemaTree,
  chunks: readonly ColumnChunk[],
  compressors: Compressors,
): () => unknown {
  const pagesOf = (chunk: ColumnChunk): Generator<DecodedArray> => readPages(chunk, root, compressors);
  const pages = isFlatColumn([root, column]) ? pagesOf(chunks[0]) : assemble(column, chunks, pagesOf);
  const isNested = column.children.length > 0;
  const finish = finisherOf(column);
  let page: DecodedArray = [];
  let index = 0;
  return () => {
    while (index === page.length) {
      const next = pages.next();
      if (next.done) throw new Error(`the column ${column.element.name} has too few values`);
      page = next.value;
      index = 0;
    }
    const value: unknown = page[index++];
    if (value === undefined && !isNested) throw new Error(`the column ${column.element.name} lacks a value`);
    return finish(value);
  };
}

function* assemble(
  column: SchemaTree,
  chunks: readonly ColumnChunk[],
  pagesOf: (chunk: ColumnChunk) => Iterable<DecodedArray>,
): Generator<DecodedArray> {
  const leaves = new Map<string, DecodedArray>();
  for (const chunk of chunks) {
    const pages = [...new Set(pagesOf(chunk))];
    leaves.set(
      keyOfPath(chunk.metadata.path_in_schema),
      pages.flatMap((page) => Array.from<unknown>(page)),
    );
  }
  assembleNested(leaves, forAssembly(column), PARSERS);
  yield leaves.get(keyOfPath(column.path)) ?? [];
}

/** A nested value may continue on the next page, so such a page is added to the array before it, which is given again. */
function* readPages(
  { metadata, bytes }: ColumnChunk,
  root: SchemaTree,
  compressors: Compressors,
): Generator<DecodedArray> {
  const schemaPath = getTreePath(root, metadata.path_in_schema);
  const element = withoutDecimal(schemaPath[schemaPath.length - 1].element);
  const { type, codec, path_in_schema: pathInSchema } = metadata;
  const isText = element.converted_type === "ENUM";
  const decoder = { type, codec, pathInSchema, element, schemaPath, compressors, parsers: PARSERS, utf8: isText };
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  let dictionary: DecodedArray | undefined;
  let previous: DecodedArray | undefined;
  for (let left = Number(metadata.num_values); left > 0;) {
    const header = parquetHeader(reader);
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    const page = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    const isSound = count <= left && header.uncompressed_page_size <= MAX_PAGE_BYTES;
    if (!isSound || (header.crc !== undefined && header.crc !== (crc32(page) | 0))) {
      throw new Error(`a page of the column ${pathInSchema[0]} fails its checks`);
    }
    const { data = [] } = readPage(reader, header, decoder, dictionary, previous, 0);
    left -= count;
    if (header.type === "DICTIONARY_PAGE") dictionary = convert(data, decoder);
    if (count === 0) continue;
    if (!isFlatColumn(schemaPath)) previous = data;
    yield data;
  }
}

/** Rounds down. Division alone would move a time before 1970 forward, perhaps into the next day. */
function dateOf(time: bigint, unitsPerMillisecond: bigint): Date {
  return new Date(Number((time < 0n ? time - unitsPerMillisecond + 1n : time) / unitsPerMillisecond));
}
