/** The build puts the bundle of ./thread-main.ts here. A browser never runs the sources themselves. */
const source: string = '';

export default source;
