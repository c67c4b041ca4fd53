// A regular expression that is one class of characters, as a table. The table is filled by asking the expression itself.

/** One escape, one bracketed class or one plain character, perhaps followed by +. */
const CLASS = /^(\\[pP]\{[^}]+\}|\\[dDsSwWtnrf]|\\[^\w]|\[(?:\\.|[^\\\]])+\]|[^\\^$.|?*+()[\]{}])(\+?)$/;
const UNKNOWN = 2;

export class CharacterClass {
  /** 1 for each ASCII member. */
  readonly ascii: Uint8Array;
  readonly repeats: boolean;
  /** Whether a character outside the BMP is two members. */
  readonly splitsPairs: boolean;
  private readonly member: RegExp;
  private readonly basic = new Uint8Array(0x10000).fill(UNKNOWN);

  constructor(member: RegExp, repeats: boolean) {
    this.member = member;
    this.repeats = repeats;
    this.ascii = Uint8Array.from({ length: 0x80 }, (_, codePoint) => Number(this.has(codePoint)));
    this.splitsPairs = !member.unicode && this.has(0xd800);
  }

  has(codePoint: number): boolean {
    if (codePoint > 0xffff) return this.member.test(String.fromCodePoint(codePoint));
    if (this.basic[codePoint] === UNKNOWN)
      this.basic[codePoint] = Number(this.member.test(String.fromCharCode(codePoint)));
    return this.basic[codePoint] === 1;
  }
}

const parsed = new Map<string, CharacterClass | undefined>();

export function parseCharacterClass(pattern: RegExp): CharacterClass | undefined {
  const key = String(pattern);
  if (!parsed.has(key)) parsed.set(key, parse(pattern));
  return parsed.get(key);
}

function parse({ source, flags, unicode }: RegExp): CharacterClass | undefined {
  const [, atom, repeats] = CLASS.exec(source) ?? [];
  if (!atom || /[vy]/.test(flags) || (!unicode && /^\\p/i.test(atom))) return undefined;
  const members = new CharacterClass(new RegExp(atom, flags.replace("g", "")), repeats !== "");
  // Bytes have no place between the halves of a pair, so the class must not tell them apart.
  for (let half = 0xd800; !unicode && half <= 0xdfff; half++)
    if (members.has(half) !== members.splitsPairs) return undefined;
  return members;
}
