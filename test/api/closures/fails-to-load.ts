export const unreachable = 1;

throw new Error("not today");
