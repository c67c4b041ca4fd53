// Files that people take for text by mistake. Read as lines, they would give nonsense, or no rows at all.
import { unsupportedFile } from "../format.js";

const TAR_SIGNATURE_AT = 257;
/** How many bytes `refuseWhatIsNotText` looks at. */
export const SIGNATURES_LENGTH = TAR_SIGNATURE_AT + 8;

const UNPACK = "Unpack it, or compress it with gzip, bzip2 or zstd";
/** As Latin-1. Each has a control character, so no text is taken for one of them. */
const FORMATS: readonly { signature: string; at?: number; problem: string }[] = [
  { signature: "PK\x03\x04", problem: "a zip archive or a workbook. Unpack it, or save its sheet as CSV" },
  { signature: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", problem: "an Office file. Save it as CSV or text" },
  { signature: "ustar\x0000", at: TAR_SIGNATURE_AT, problem: "a tar archive. Unpack it" },
  { signature: "ustar  \0", at: TAR_SIGNATURE_AT, problem: "a tar archive. Unpack it" },
  { signature: "7z\xbc\xaf\x27\x1c", problem: `a 7z archive. ${UNPACK}` },
  { signature: "\xfd7zXZ\0", problem: `compressed with xz. ${UNPACK}` },
  { signature: "\x04\x22\x4d\x18", problem: `compressed with LZ4. ${UNPACK}` },
  { signature: "\x89LZO\0", problem: `compressed with LZO. ${UNPACK}` },
  { signature: "PAR1\x15", problem: "a Parquet file. Use parquetFile" },
  { signature: "SEQ\x06", problem: "a SequenceFile. Use sequenceFile" },
  { signature: "RDDCOBJ\x01", problem: "an object file. Use objectFile" },
];

export function refuseWhatIsNotText(path: string, head: Buffer): void {
  const start = head.toString("latin1");
  const format = FORMATS.find(({ signature, at }) => start.startsWith(signature, at));
  if (format) throw unsupportedFile(path, `it is not text, but ${format.problem}`);
}
