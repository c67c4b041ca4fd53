export const enum Size {
  Small = 2,
  Large = 4,
}
