/** The build puts the bundle of ./main.ts here. */
const source: string = '';

export default source;
