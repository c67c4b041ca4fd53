export const triple = (n: number) => n * 3;
