// The ten commonest words in 120 MB of English.
export default { group: "text", inputs: ["dictionary.txt"] };
