// Checks that several methods share.
import type { Call } from "../../runtime/plan/call.js";

/** A default seed is drawn when the RDD is made, so that every job sees the same sample. */
export function seedOf(call: Call, seed: number | undefined): number {
  return seed === undefined ? Math.floor(Math.random() * 2 ** 53) : call.finite("seed", seed);
}

/** With replacement, a fraction is how often each element is expected, and may pass 1. */
export function checkFraction(call: Call, name: string, fraction: number, withReplacement: boolean): number {
  const valid = Number.isFinite(fraction) && fraction >= 0 && (withReplacement || fraction <= 1);
  return call.that(name, fraction, valid, withReplacement ? "a number of at least 0" : "a number from 0 to 1");
}

const QUOTED_OR_BARE = /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)|([^\s"'\\]+)/gs;
const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/gs;

/** Splits at blanks, and honours quotes and backslashes as a POSIX shell does. Nothing is expanded. */
export function wordsOf(call: Call, command: string | readonly string[]): readonly string[] {
  const words = typeof command === "string" ? splitCommand(call, command) : command;
  const valid = Array.isArray(words) && Boolean(words[0]) && words.every((word) => typeof word === "string");
  call.that("command", command, valid, "a program and its arguments, as a string or an array of strings");
  return words;
}

function splitCommand(call: Call, command: string): string[] {
  call.that("command", command, command.replace(WORD, "").trim() === "", "a string in which every quote is closed");
  const unquote = (_: string, double?: string, single?: string, escaped?: string, bare?: string): string =>
    double?.replace(/\\(["\\$`])/g, "$1") ?? single ?? escaped ?? bare!;
  return Array.from(command.matchAll(WORD), ([word]) => word.replace(QUOTED_OR_BARE, unquote));
}
