/** The build puts such a file's text in its place. */
declare module '*.csv' {
  const text: string;
  export default text;
}
