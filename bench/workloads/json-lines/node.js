import { benchmark, eachLine } from "../../peers/node.js";

await benchmark(async (events) => {
  const sales = new Map();
  await eachLine(events, (line) => {
    const { type, user, price, quantity } = JSON.parse(line);
    if (type === "purchase") sales.set(user.country, (sales.get(user.country) ?? 0) + price * quantity);
  });
  return [...sales];
});
