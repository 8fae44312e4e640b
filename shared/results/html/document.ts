import { joined } from './markup.ts';
import { SEARCH_SCRIPT, SEARCH_SCRIPT_HASH } from './search-script.ts';
import { STYLE } from './style.ts';

/** A page that loads nothing, and is whole without its one script. Both arguments are markup. */
export function htmlDocument(title: string, body: string[]): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src '${SEARCH_SCRIPT_HASH}'">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${title}</title><style>${STYLE}</style></head>
<body><main>
${joined(body)}
</main><script>${SEARCH_SCRIPT}</script></body></html>
`;
}
