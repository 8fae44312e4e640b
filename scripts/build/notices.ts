import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './output.ts';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** Names every package with code in the bundle, and quotes each distinct licence text once. */
export function licenceNotices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => PACKAGE_FOLDER.exec(input) ?? []));
  const packages = [...folders].sort().map((folder) => describePackage(resolve(ROOT, folder)));
  const namesByText = new Map<string, string[]>();
  for (const { title, text } of packages) namesByText.set(text, [...(namesByText.get(text) ?? []), title]);
  const sections = [...namesByText].map(([text, titles]) => `${titles.join('\n')}\n\n${text}\n`);
  return ['The code in this folder includes these packages.\n', ...sections].join(`\n${'-'.repeat(80)}\n`);
}

function describePackage(folder: string): { title: string; text: string } {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  return {
    title: `${name} ${version} (${license ?? 'see below'})`,
    text: texts.join('\n\n') || 'Published without a licence file, under the licence named above.',
  };
}
