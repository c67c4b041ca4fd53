import { Context } from "rddc";

export const sc = new Context();
export const numbers = sc.range(0, 10);
export const words = sc.parallelize(["a", "b"]);
export const pairs = words.map((word) => [word, 1]);

/** Stands for anything that the driver does with a value. */
export declare function show(...values: unknown[]): void;
