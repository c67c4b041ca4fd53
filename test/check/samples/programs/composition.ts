import { Context } from "rddc";

const pipe = <T>(...fs: ((x: T) => T)[]) => (x: T) => fs.reduce((y, f) => f(y), x);
const withTiming = <A extends unknown[], R>(f: (...args: A) => R) => (...args: A) => f(...args);
const not = <T>(p: (x: T) => boolean) => (x: T) => !p(x);
const trace: string[] = [];
const logged = (s: string) => (trace.push(s), s); // ! driver-mutation
const blanks: string[] = [];
const isBlank = (s: string) => s === "" && blanks.unshift(s) > 0; // ! driver-mutation
const lines = new Context().textFile("in");
console.log(await lines.map(pipe((s) => s.trim(), logged)).filter(withTiming(not(isBlank))).count(), trace, blanks.length);
