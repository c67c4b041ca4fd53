import { Context } from "rddc";

enum Level { Info, Error }
interface Entry { ip: string; status: number; path: string; level: Level }
const LINE = /^(\S+) "(\S+)" (\d+)$/;
const stats = { parsed: 0, malformed: 0 };

function parse(line: string): Entry | null {
  const match = LINE.exec(line);
  if (!match) {
    stats.malformed += 1; // ! driver-mutation
    return null;
  }
  const [, ip, path, status] = match;
  return { ip, path, status: +status, level: +status >= 500 ? Level.Error : Level.Info };
}

async function main() {
  const sc = new Context();
  const entries = sc.textFile("access.log").map(parse).filter((e): e is Entry => e !== null).cache();
  const byStatus: Record<number, number> = {};
  for (const [status, n] of await entries.map((e) => e.status).countByValue()) byStatus[status] = n;
  console.table(byStatus);
  console.log(`${stats.malformed} malformed`);
}
main().catch(console.error);
