// Figures for people, on the terminal and on the page.

/** 950, 12.3K, 4.20M. */
export function formatCount(count: number): string {
  return scaled(count, 1000, ["", "K", "M", "B", "T"]);
}

/** In powers of 1024, as the `memory` option is. */
export function formatBytes(bytes: number): string {
  return scaled(bytes, 1024, [" B", " KB", " MB", " GB", " TB"]);
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 9.95) return `${Number(milliseconds.toFixed(1))} ms`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_500) return `${Number((milliseconds / 1000).toPrecision(3))} s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

function scaled(amount: number, base: number, units: readonly string[]): string {
  let unit = 0;
  for (; amount >= 999.5 && unit < units.length - 1; unit++) amount /= base;
  return `${unit === 0 || amount >= 999.5 ? Math.round(amount) : amount.toFixed(amount < 9.995 ? 2 : amount < 99.95 ? 1 : 0)}${units[unit]}`;
}
