// Sales by country, from 2 million events in JSON Lines.
export default { group: "json", inputs: ["events.jsonl"] };
