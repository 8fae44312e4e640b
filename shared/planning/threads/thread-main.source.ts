/** A script that runs ./thread-main.ts. The build puts that file's bundle here, so no bundler needs to find a file. */
const source: string = `import(${JSON.stringify(new URL('./thread-main.ts', import.meta.url).href)})`;

export default source;
