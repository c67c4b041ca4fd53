import { Context } from "rddc";

const sc = new Context();
const isFree = async (name: string) => name !== "root";
console.log(await sc.parallelize(["root", "ada"]).filter(isFree).collect()); // reported
