import { Context } from "rddc";

const sc = new Context();
const isFree = async (name: string) => name !== "root";
const checked = sc.parallelize(["root", "ada"]).mapAsync(async (name) => ({ name, free: await isFree(name) }));
console.log(await checked.flatMap(({ name, free }) => (free ? [name] : [])).collect());
