import { connect, type Socket } from "node:net";
import { Context } from "rddc";

class Database {
  private socket: Socket;
  private pending: string[] = [];
  constructor(readonly port: number) { this.socket = connect(port); }
  insert(row: string) { this.pending.push(row); }
  async flush() { this.socket.write(this.pending.splice(0).join("\n")); }
  ping() { this.socket.write("ping"); }
}
const sc = new Context();
const config = { port: 5432 };
const rows = sc.textFile("in");
await rows.foreachPartition(async (batch) => {
  const db = new Database(config.port);
  try { for (const row of batch) db.insert(row); } finally { await db.flush(); }
});
const pool = sc.perExecutor(() => new Database(config.port), (db) => db.flush());
await rows.foreach((row) => pool.value.insert(row));
const shared = new Database(config.port);
await rows.foreach(() => console.log(shared.port));
await rows.foreach(() => shared.ping()); // ! unserializable-capture
