import { Context } from "rddc";

const violations = new Map<string, number>();
const rules: { name: string; test(row: string[]): boolean }[] = [
  { name: "empty", test: (row) => row.length === 0 },
  {
    name: "long",
    test(row) {
      violations.set(this.name, row.length); // ! driver-mutation
      return row.length > 9;
    },
  },
];
const failures = new Context().textFile("in").flatMap((line) => rules.filter((r) => r.test(line.split(","))).map((r) => r.name));
console.log(await failures.collect(), Object.fromEntries(violations));
