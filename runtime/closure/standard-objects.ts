// Objects of the standard library whose whole state can be read, so that they travel by value wherever they were made.
import { createPrivateKey, createPublicKey, createSecretKey, KeyObject } from "node:crypto";
import { constants, Dirent, Stats, statSync } from "node:fs";
import { types } from "node:util";

export type StandardObject =
  | { readonly type: "TextEncoder" }
  | { readonly type: "TextDecoder"; readonly encoding: string; readonly fatal: boolean; readonly ignoreBOM: boolean }
  | { readonly type: "URLSearchParams"; readonly query: string }
  | { readonly type: "Intl"; readonly name: string; readonly locale: string; readonly options: object }
  | { readonly type: "Stats"; readonly bigint: boolean; readonly fields: object }
  | { readonly type: "Dirent"; readonly name: unknown; readonly entryType: number; readonly parentPath: string }
  | { readonly type: "secret"; readonly key: Buffer }
  | { readonly type: "public" | "private"; readonly key: string | Buffer };

const ENTRY_TYPES = [
  ["isFile", "UV_DIRENT_FILE"],
  ["isDirectory", "UV_DIRENT_DIR"],
  ["isSymbolicLink", "UV_DIRENT_LINK"],
  ["isFIFO", "UV_DIRENT_FIFO"],
  ["isSocket", "UV_DIRENT_SOCKET"],
  ["isCharacterDevice", "UV_DIRENT_CHAR"],
  ["isBlockDevice", "UV_DIRENT_BLOCK"],
] as const;
/** What `Stats` and `BigIntStats` both extend. */
const STATS_BASE: unknown = Object.getPrototypeOf(Stats.prototype);

export function describeStandardObject(value: object): StandardObject | undefined {
  if (typeof value === "function" || types.isProxy(value)) return undefined;
  const { constructor } = value as { constructor?: { name: string } };
  if (constructor === TextEncoder) return { type: "TextEncoder" };
  if (value instanceof TextDecoder && constructor === TextDecoder)
    return { type: "TextDecoder", encoding: value.encoding, fatal: value.fatal, ignoreBOM: value.ignoreBOM };
  if (constructor === URLSearchParams) return { type: "URLSearchParams", query: (value as URLSearchParams).toString() };
  if (Object.getPrototypeOf(Object.getPrototypeOf(value) as object) === STATS_BASE)
    return { type: "Stats", bigint: !(value instanceof Stats), fields: { ...value } };
  if (value instanceof Dirent) {
    const [, constant = "UV_DIRENT_UNKNOWN"] = ENTRY_TYPES.find(([is]) => value[is]()) ?? [];
    const entryType = Reflect.get(constants, constant) as number;
    return { type: "Dirent", name: value.name, entryType, parentPath: value.parentPath };
  }
  if (value instanceof KeyObject) {
    const { type } = value;
    if (type === "secret") return { type, key: value.export() };
    return { type, key: value.export({ format: "pem", type: type === "public" ? "spki" : "pkcs8" }) };
  }
  if (!constructor || Reflect.get(Intl, constructor.name) !== constructor || !("resolvedOptions" in value))
    return undefined;
  // A date format's resolved options do not always give the same format again.
  if (value instanceof Intl.DateTimeFormat) return undefined;
  const { locale, ...options } = (value as Intl.Collator).resolvedOptions();
  return { type: "Intl", name: constructor.name, locale, options };
}

export function makeStandardObject(state: StandardObject): object {
  switch (state.type) {
    case "TextEncoder":
      return new TextEncoder();
    case "TextDecoder":
      return new TextDecoder(state.encoding, state);
    case "URLSearchParams":
      return new URLSearchParams(state.query);
    case "Intl":
      return new (Reflect.get(Intl, state.name) as typeof Intl.Collator)(state.locale, state.options);
    case "Stats": {
      // Node does not export BigIntStats.
      const prototype: unknown = state.bigint
        ? Object.getPrototypeOf(statSync(process.execPath, { bigint: true }))
        : Stats.prototype;
      const fields = Object.getOwnPropertyDescriptors(structuredClone(state.fields));
      return Object.create(prototype as object, fields) as object;
    }
    case "Dirent":
      return Reflect.construct(Dirent, [state.name, state.entryType, state.parentPath]) as object;
    case "secret":
      return createSecretKey(state.key);
    case "public":
      return createPublicKey(state.key);
    case "private":
      return createPrivateKey(state.key);
  }
}
