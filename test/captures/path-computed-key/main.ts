import type { Context } from "rddc";

const Column = { mode: 0 } as const;

// Each table is read in one way only, so that no other mention takes all of it along.
const byProperty: Record<string, number> = { air: 1, sea: 2, mode: -1 };
const byIndex: Record<string, number> = { air: 3, sea: 4, 0: -1 };
const byNestedIndex = [5, 6, 7, 8];
const byConstant = ["first", "second"];
const byTemplate: Record<string, number> = { "air!": 9, "sea!": 10 };
const byParenthesis: Record<string, number> = { air: 11, sea: 12 };
const config = { rates: { air: { base: 13 }, sea: { base: 14 } } as Record<string, { base: number }> };
const handlers: Record<string, () => string> = { air: () => "fly", sea: () => "sail" };
const byPattern: Record<string, number> = { air: 15, sea: 16 };

export default (sc: Context) =>
  sc
    .parallelize(
      ["air", "sea"].map((mode, index) => ({ mode, fields: [mode], place: { index } })),
      2,
    )
    .map((row) => {
      const { [row.mode]: picked } = byPattern;
      return [
        byProperty[row.mode],
        byIndex[row.fields[0]],
        byNestedIndex[row["place"].index],
        byConstant[Column.mode],
        byTemplate[`${row.mode}!`],
        byParenthesis?.[row.mode as string],
        config.rates[row.mode].base,
        handlers[row.mode](),
        picked,
      ];
    });
