let optimizing = true;

/** A job compiled with `--no-optimize` calls this before it starts. Its closures then carry no templates either. */
export function setOptimize(enabled: boolean): void {
  optimizing = enabled;
}

export function isOptimizing(): boolean {
  return optimizing;
}
