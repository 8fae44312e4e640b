import { InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { textOf } from './bytes.ts';
import { FULL_SCORE } from './header.ts';
import { type JobsPlace, JsonRows, notAJob, repeatedKey } from './json-rows.ts';
import { JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from './json-scanner.ts';
import { tooManyColumns, tooManyRows } from './refusals.ts';
import type { Table, TableOptions } from './table.ts';

/** A member of the outermost object. */
interface Member {
  name: string;
  start: number;
  end: number;
  line: number;
}

interface Layout {
  jobs: JobsPlace;
  settings?: string;
}

function readMembers(scanner: JsonScanner): Member[] {
  const members: Member[] = [];
  while (scanner.nextMember(members.length === 0)) {
    const { at: start, line } = scanner;
    const name = scanner.key();
    if (members.some((member) => member.name === name)) throw repeatedKey(scanner);
    if (members.length === LIMITS.columns) throw tooManyColumns(line);
    scanner.skipValue(1);
    members.push({ name, start, end: scanner.at, line });
  }
  return members;
}

function expectEnd(scanner: JsonScanner): void {
  if (!scanner.atEnd()) throw scanner.unexpected('the end of the file');
}

function named(members: Member[], name: string): Member | undefined {
  return members.find((member) => member.name === name) ?? members.find((member) => member.name.toLowerCase() === name);
}

/** An API's reply calls its list "data" or "orders". That will do if it is the only list of objects. */
function onlyList(text: Uint8Array, members: Member[]): Member {
  const lists = members.filter(
    ({ start }) => text[start] === OPEN_ARRAY && new JsonScanner(text, start + 1).peek() === OPEN_OBJECT,
  );
  if (lists.length === 1) return lists[0];
  throw new InputError({
    code: 'no_job_list',
    message: 'The file has no "jobs" array. Write it as [{...}, {...}], or as {"settings": {...}, "jobs": [...]}.',
    line: 1,
  });
}

/** Files of earlier releases may have keys of these names for their own ends, so they cannot be refused. */
const ADDED_SETTINGS = ['open', 'closed', 'runningstatuses', 'replan', 'freeze', 'keeppromises', 'outputs'];

/** Metadata beside the jobs is harmless. A setting there would be lost, and change the schedule. */
async function reportUnread(members: Member[], { diagnostics }: TableOptions): Promise<void> {
  if (members.length === 0) return;
  const { settingsSchema } = await import('../../model/settings-schema.ts');
  const settingNames = ['setting', 'settings', ...Object.keys(settingsSchema.shape)].map((name) => name.toLowerCase());
  for (const { name, line } of members) {
    const key = name.toLowerCase().replace(/[ _-]/g, '');
    if (settingNames.includes(key) && !ADDED_SETTINGS.includes(key)) {
      const message = `${quote(name)} stands beside the jobs. Put settings in one object named "settings".`;
      diagnostics.error({ code: 'misplaced_setting', message, line });
    } else {
      const advice = settingNames.includes(key) ? ' If it is meant as a setting, put it in "settings".' : '';
      const message = `${quote(name)} was not read. Only the jobs and "settings" are.${advice}`;
      diagnostics.warn({ code: 'ignored_key', message, line });
    }
  }
}

function settingsText(text: Uint8Array, { start, end, line }: Member): string | undefined {
  if (end - start > LIMITS.settingsBytes) {
    const message = `The settings are longer than ${LIMITS.settingsBytes / 2 ** 20} MiB. Shorten them.`;
    throw new InputError({ code: 'settings_too_large', message, line });
  }
  const json = textOf(text, start, end);
  return json === 'null' ? undefined : json;
}

async function findLayout(text: Uint8Array, options: TableOptions): Promise<Layout> {
  const scanner = new JsonScanner(text);
  const first = scanner.peek();
  const whole = { at: scanner.at, line: scanner.line };
  if (first === OPEN_ARRAY) return { jobs: { ...whole, isArray: true, depth: 1 } };
  if (first !== OPEN_OBJECT) throw scanner.unexpected('[ or {');

  const members = readMembers(scanner);
  let list = named(members, 'jobs');
  if (list === undefined || text[list.start] !== OPEN_ARRAY) {
    const score = options.headerScore(members.map(({ name }) => name));
    const isFlat = members.every(({ start }) => text[start] !== OPEN_ARRAY && text[start] !== OPEN_OBJECT);
    if (!scanner.atEnd() || score === FULL_SCORE || (score > 0 && isFlat)) {
      return { jobs: { ...whole, isArray: false, depth: 0 } };
    }
    list = onlyList(text, members);
  }
  expectEnd(scanner);
  const settings = named(members, 'settings');
  await reportUnread(
    members.filter((member) => member !== list && member !== settings && member.name !== '$schema'),
    options,
  );
  return {
    jobs: { at: list.start, line: list.line, isArray: true, depth: 2 },
    settings: settings && settingsText(text, settings),
  };
}

/** Reads JSON or JSON Lines. A first pass checks the syntax and gathers every row's keys into the header. */
export async function openJson(text: Uint8Array, options: TableOptions): Promise<Table> {
  const { jobs, settings } = await findLayout(text, options);
  const survey = new JsonRows(text, jobs, []);
  let rowCount = 0;
  let headerLine = jobs.line;
  while (survey.next()) {
    if (++rowCount === 1) headerLine = survey.line;
    if (rowCount > LIMITS.jobs) throw tooManyRows(survey.line);
  }
  if (jobs.depth === 1) expectEnd(survey.scanner);
  if (rowCount > 0 && survey.header.length === 0) throw notAJob(headerLine);
  return {
    header: survey.header,
    headerLine,
    rows: new JsonRows(text, jobs, survey.header),
    rowsAtMost: rowCount,
    reading: { format: jobs.isArray ? 'json' : 'jsonl', gzip: false },
    settings,
  };
}
