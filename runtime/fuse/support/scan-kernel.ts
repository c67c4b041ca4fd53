// A WebAssembly function that finds every line end and delimiter, 64 bytes at a time and with almost no branch that
// depends on the data. It is assembled here, from the instructions below.
//
// scan(length, delimiter, base, marksBefore) reads INPUT, which must be padded to a multiple of 64 with bytes that are
// neither. It writes `base` plus the position of each to MARKS; for each line end, its number among the marks plus
// `marksBefore` to LINES; and where the two lists end to ENDS.

export const WINDOW: number = 1 << 15;
export const INPUT: number = 0;
export const MARKS: number = WINDOW + 256;
export const LINES: number = MARKS + 4 * WINDOW + 256;
export const ENDS: number = LINES + 4 * WINDOW + 256;
const PAGES = Math.ceil((ENDS + 8) / 65536);

type Bytes = readonly number[];

function signed(value: number): Bytes {
  const low = value & 0x7f;
  return value >= -64 && value < 64 ? [low] : [low | 0x80, ...signed(value >> 7)];
}
const unsigned = (value: number): Bytes => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >> 7)]);
const sized = (bytes: Bytes): Bytes => [...unsigned(bytes.length), ...bytes];
const list = (...items: Bytes[]): Bytes => [...unsigned(items.length), ...items.flat()];
const section = (id: number, ...items: Bytes[]): Bytes => [id, ...sized(list(...items))];
const text = (name: string): Bytes => sized([...Buffer.from(name)]);
const operator =
  (...opcode: Bytes) =>
  (...operands: Bytes[]): Bytes => [...operands.flat(), ...opcode];

const [I32, I64, V128] = [0x7f, 0x7e, 0x7b];
const get = (local: number): Bytes => [0x20, local];
const set = (local: number, value: Bytes): Bytes => [...value, 0x21, local];
const int = (value: number): Bytes => [0x41, ...signed(value)];
const long = (value: number): Bytes => [0x42, ...signed(value)];
const store = (address: Bytes, offset: number, value: Bytes): Bytes => [
  ...address,
  ...value,
  0x36,
  2,
  ...unsigned(offset),
];
const load128 = (address: Bytes, offset: number): Bytes => [...address, 0xfd, 0x00, 4, ...unsigned(offset)];
const doWhile = (body: Bytes[], test: Bytes): Bytes => [0x03, 0x40, ...body.flat(), ...test, 0x0d, 0, 0x0b];
const when = (test: Bytes, body: Bytes): Bytes => [...test, 0x04, 0x40, ...body, 0x0b];
const i32 = { add: operator(0x6a), shl: operator(0x74), less: operator(0x49), fromLong: operator(0xa7) };
const i64 = {
  sub: operator(0x7d),
  and: operator(0x83),
  or: operator(0x84),
  xor: operator(0x85),
  shl: operator(0x86),
  differs: operator(0x52),
  trailingZeros: operator(0x7a),
  ones: operator(0x7b),
  fromInt: operator(0xad),
};
const i8x16 = { splat: operator(0xfd, 0x0f), equal: operator(0xfd, 0x23), bitmask: operator(0xfd, 0x64) };

export function assembleScanKernel(): Uint8Array<ArrayBuffer> {
  const [
    length,
    delimiter,
    base,
    marksBefore,
    at,
    markAt,
    lineAt,
    cursor,
    marks,
    lineEnds,
    bits,
    delimiters,
    newlines,
  ] = Array(13).keys();
  const locals = list([4, I32], [3, I64], [2, V128]);
  const advance = (local: number, by: Bytes): Bytes => set(local, i32.add(get(local), by));
  const count = (mask: Bytes): Bytes => i32.fromLong(i64.ones(mask));
  const belowLowest = i64.sub(get(bits), long(1));
  const anyLeft = i64.differs(get(bits), long(0));

  /** A bit for each of the 64 bytes that equals `wanted`. */
  const matches = (wanted: number): Bytes =>
    [0, 16, 32, 48]
      .map((offset) =>
        i64.shl(i64.fromInt(i8x16.bitmask(i8x16.equal(load128(get(at), INPUT + offset), get(wanted)))), long(offset)),
      )
      .reduce((low, high) => i64.or(low, high));

  /** Stores `entry` for each bit of `mask`. It stores a fixed number at a time, and the surplus is overwritten later. */
  const extract = (mask: number, to: number, entry: Bytes, usual: number): Bytes[] => {
    const several = (times: number): Bytes[] => [
      ...Array.from({ length: times }, (_, i) => [
        ...store(get(cursor), 4 * i, entry),
        ...set(bits, i64.and(get(bits), belowLowest)),
      ]),
      advance(cursor, int(4 * times)),
    ];
    return [
      set(bits, get(mask)),
      set(cursor, get(to)),
      ...several(usual),
      when(anyLeft, doWhile(several(4), anyLeft)),
      advance(to, i32.shl(count(get(mask)), int(2))),
    ];
  };

  const position = i32.add(get(base), i32.fromLong(i64.trailingZeros(get(bits))));
  const markNumber = i32.add(get(marksBefore), count(i64.and(get(marks), i64.xor(get(bits), belowLowest))));
  const body = [
    set(delimiters, i8x16.splat(get(delimiter))),
    set(newlines, i8x16.splat(int(0x0a))),
    set(markAt, int(MARKS)),
    set(lineAt, int(LINES)),
    doWhile(
      [
        set(lineEnds, matches(newlines)),
        set(marks, i64.or(get(lineEnds), matches(delimiters))),
        ...extract(marks, markAt, position, 12),
        ...extract(lineEnds, lineAt, markNumber, 2),
        advance(marksBefore, count(get(marks))),
        advance(base, int(64)),
        advance(at, int(64)),
      ],
      i32.less(get(at), get(length)),
    ),
    store(int(ENDS), 0, get(markAt)),
    store(int(ENDS), 4, get(lineAt)),
  ];

  return Uint8Array.from([
    ...[0x00, ...Buffer.from("asm"), 1, 0, 0, 0],
    ...section(1, [0x60, ...list([I32], [I32], [I32], [I32]), ...list()]),
    ...section(3, [0]),
    ...section(5, [0x00, PAGES]),
    ...section(7, [...text("scan"), 0x00, 0], [...text("memory"), 0x02, 0]),
    ...section(10, sized([...locals, ...body.flat(), 0x0b])),
  ]);
}
