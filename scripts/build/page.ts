import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { escapeHtml } from '../../shared/model/text.ts';
import { SEARCH_SCRIPT_HASH } from '../../shared/results/html/search-script.ts';
import { STYLE } from '../../shared/results/html/style.ts';
import { bundle, NOTICES } from './bundle.ts';
import { ROOT } from './output.ts';

/** The planner's page as one file. Its policy lets it run its own scripts and workers, and reach nothing. */
export async function buildPage(): Promise<string> {
  const options = {
    platform: 'browser',
    target: 'es2022',
    format: 'iife',
    minify: true,
    loader: { '.csv': 'text' },
  } as const;
  const files = await bundle({ page: 'web/main.tsx' }, options);
  // Within a script element, this would change how the browser looks for its end. esbuild escapes the end tag itself.
  const script = (files.get('page.js') ?? '').replaceAll('<!--', '\\x3c!--');
  const hash = `sha256-${createHash('sha256').update(script).digest('base64')}`;
  const policy = `default-src 'none'; script-src '${hash}' '${SEARCH_SCRIPT_HASH}'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'`;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>Moore scheduler</title><link rel="icon" href="data:,">
<style>${STYLE}\n${readFileSync(join(ROOT, 'web/style.css'), 'utf8')}</style>
<template id="licences">${escapeHtml(files.get(NOTICES) ?? '')}</template></head>
<body><noscript>This page needs JavaScript. It sends nothing anywhere.</noscript><script>${script}</script></body></html>
`;
}
