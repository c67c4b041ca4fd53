const separator = ".";

export const initials = (text: string) => text.split(" ").map(first).join(separator);

export default function (text: string) {
  return text.toUpperCase();
}

function first(word: string) {
  return word[0];
}
