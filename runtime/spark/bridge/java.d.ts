// The build takes a Java file in as text.
declare module "*.java" {
  const source: string;
  export default source;
}
