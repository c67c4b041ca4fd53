import { Context } from "rddc";

const sc = new Context();
const names = new Map([["fr", "France"]]);
const shared = sc.broadcast(names);
console.log(await sc.parallelize(["fr"]).map((code) => shared.value.get(code)).collect());
await shared.destroy();
