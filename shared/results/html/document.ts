import type { Markup } from './markup-writer.ts';
import { SEARCH_SCRIPT, SEARCH_SCRIPT_HASH } from './search-script.ts';
import { STYLE } from './style.ts';

const BEFORE_TITLE = `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src '${SEARCH_SCRIPT_HASH}'">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>`;
const BEFORE_BODY = `</title><style>${STYLE}</style></head>\n<body><main>\n`;
const AFTER_BODY = `\n</main><script>${SEARCH_SCRIPT}</script></body></html>\n`;

/** A page that loads nothing, and is whole without its one script. */
export function htmlDocument(title: Markup, body: Markup): Markup {
  return [BEFORE_TITLE, title, BEFORE_BODY, body, AFTER_BODY];
}
