import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { declarations } from './declarations.ts';
import { type Files, ROOT } from './output.ts';
import { jsonSchemas } from './schemas.ts';

const ENTRIES = { library: 'shared/index.ts', client: 'client/index.ts', cdk: 'infra/index.ts' };
const DECLARED = /^(?:export )?(?:declare )?(?:abstract )?(?:interface|type|class|function|const) (\w+)/;

/** All that programs, scripts and stored files may rely on: types, flags and formats. */
export async function apiReport(): Promise<Files> {
  const report: Files = new Map();
  for (const [name, entry] of Object.entries(ENTRIES)) {
    if (existsSync(join(ROOT, entry))) report.set(`${name}.txt`, publicTypes(await declarations(entry), entry));
  }
  report.set('commands.txt', commands());
  const formats = [...jsonSchemas()].map(([name, text]) => fieldsOf(JSON.parse(text), name.split('.')[0]));
  return report.set('formats.txt', `${[...new Set(formats.flat())].join('\n')}\n`);
}

/** The declarations that the entry's exports lead to, by name, without comments or the files that they stand in. */
function publicTypes(files: Files, entry: string): string {
  const byName = new Map<string, string[]>();
  for (const text of files.values()) {
    for (const statement of text.replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, '').split(/^(?=[a-z])/m)) {
      const name = DECLARED.exec(statement)?.[1];
      // Types that follow from a schema are reported with the formats.
      const shown = statement
        .replace(/^(export )?(declare )?/, '')
        .replace(/^(const \w+): z\.Zod[\s\S]*/, '$1: see formats.txt\n');
      if (name) byName.set(name, [...(byName.get(name) ?? []), shown]);
    }
  }
  const index = files.get(`types/${entry.replace(/ts$/, 'd.ts')}`) ?? '';
  const exported = [...index.matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g) ?? []);
  const reached = new Set(exported);
  for (const name of reached) {
    const mentioned =
      byName
        .get(name)
        ?.join('')
        .match(/\b[A-Z]\w*|(?<=typeof )\w+/g) ?? [];
    for (const other of mentioned) if (byName.has(other)) reached.add(other);
  }
  const textOf = (name: string): string =>
    (byName.get(name) ?? []).map((text) => (exported.includes(name) ? `export ${text}` : text)).join('');
  return [...reached].sort().map(textOf).join('');
}

function commands(): string {
  const help = (...words: string[]): string =>
    execFileSync(process.execPath, [join(ROOT, 'cli/main.ts'), ...words, '--help'], { encoding: 'utf8' });
  const verbs =
    help()
      .split('Commands:')[1]
      .match(/(?<=^ {2})(?!help)[a-z]+/gm) ?? [];
  const linesOf = (verb: string): string[] => {
    const text = help(verb);
    const flags = text.match(/(?<=^ {2})-\S+(?: \S+)*/gm) ?? [];
    return [text.split('\n')[0].replace('Usage: ', ''), ...flags.map((flag) => `moore ${verb} ${flag}`)];
  };
  return `${verbs.flatMap(linesOf).join('\n')}\n`;
}

interface JsonSchema {
  readonly type?: string;
  readonly const?: unknown;
  readonly enum?: unknown[];
  readonly required?: string[];
  readonly properties?: Record<string, JsonSchema>;
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema;
  readonly anyOf?: JsonSchema[];
  readonly oneOf?: JsonSchema[];
}

/** One line a field. Settings are listed once, and not again wherever they recur. */
function fieldsOf(schema: JsonSchema, path: string): string[] {
  const { properties = {}, required = [], additionalProperties: values, items, anyOf = schema.oneOf } = schema;
  if ('$schema' in properties && path !== 'settings') return [`${path}: settings`];
  if (anyOf) return anyOf.flatMap((option) => fieldsOf(option, path));
  if (items) return fieldsOf(items, `${path}[]`);
  const fields = Object.entries(properties).flatMap(([key, field]) =>
    fieldsOf(field, `${path}.${key}${required.includes(key) ? '' : '?'}`),
  );
  if (typeof values === 'object' && Object.keys(values).length > 0) fields.push(...fieldsOf(values, `${path}.*`));
  const allowed = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  return fields.length > 0
    ? fields
    : [`${path}: ${allowed?.map((value) => JSON.stringify(value)).join(' | ') ?? schema.type}`];
}
