import type { Context } from "rddc";

export default async (sc: Context) => {
  let prefix = "";
  class Level {
    static readonly LOW = new Level("low");
    static readonly HIGH = new Level("high");
    constructor(readonly name: string) {}
    label() {
      return prefix + this.name;
    }
  }
  const unknown = new Level("unknown");
  const levels = sc.parallelize([0, 1, 2]).map((n) => ({ level: [Level.LOW, Level.HIGH, unknown][n] }));
  prefix = "level ";
  return levels.map(({ level }) => [level.label(), level === Level.HIGH, level === unknown]);
};
