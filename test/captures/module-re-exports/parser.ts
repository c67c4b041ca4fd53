export default class {
  parse(text: string) {
    return text.charCodeAt(0);
  }
}
