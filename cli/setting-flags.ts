import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { mergeSettings, type SettingsLayer } from '../shared/input/settings.ts';
import { Diagnostics } from '../shared/model/diagnostics.ts';
import type { Settings } from '../shared/model/settings-schema.ts';
import { zoneNamed } from '../shared/model/zone.ts';
import { UsageError } from './exit.ts';
import { flagOf } from './flag-names.ts';

type Flag = [value: string, help: string, parse?: (text: string) => unknown];

/** In place of a value's name: the flag takes none, and `--no-` turns it off. */
const SWITCH = '';

/** What does not parse stays text, so that the settings' own check explains it. */
function asJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A JSON array, or names with commas between them. */
function asList(text: string): unknown {
  if (text.trimStart().startsWith('[')) return asJson(text);
  return text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}

const FLAGS: Record<Exclude<keyof Settings, '$schema'>, Flag> = {
  start: ['time', 'when the machines are free (default: 0, or now for dates)', asJson],
  lateJobs: [
    'mode',
    'append (default) runs late jobs after the others, soonest as early as they can, last by their limits, reject never',
  ],
  maxLateness: ['time', 'how late a late job may be, like "20 days"', asJson],
  unit: ['unit', 'seconds, minutes, hours or days, for bare durations and results'],
  dueUnit: ['unit', 'the unit of due and release dates that are numbers'],
  defaultProcessingTime: ['time', 'for rows without one, like "2h"; skip leaves them out', asJson],
  skipStatuses: ['list', 'the statuses of finished rows, like Done,Closed; [] keeps every row', asList],
  runningStatuses: ['list', 'the statuses of jobs that are on a machine now; [] for none', asList],
  timeZone: ['name', 'IANA zone of dates and results (default: UTC)'],
  dateOrder: ['order', 'dmy, mdy or ymd, for dates like 3/4/2027'],
  decimalMark: ['mark', '. or , for numbers like 1,200'],
  hoursPerDay: ['hours', 'what 1d means in a duration', asJson],
  daysPerWeek: ['days', 'what 1w means in a duration', asJson],
  calendar: ['json', 'shifts, like {"weekly":{"mon":["08:00-16:00"]}}', asJson],
  closed: ['list', 'days or stretches without work, like 2027-03-03T10:00/2027-03-03T15:00', asList],
  open: ['list', 'days or stretches of work besides the calendar', asList],
  machineCount: ['count', 'how many identical machines each machine stands for', asJson],
  machines: ['json', 'by name, like {"Mill":{"count":3}}, with count, calendar, start, closed or open', asJson],
  columns: ['json', 'headers, like {"due_date":"Ship by"}; null for none', asJson],
  sheet: ['name', "the workbook's sheet"],
  encoding: ['name', 'the code page of text that is not Unicode (default: windows-1252)'],
  timeLimit: ['seconds', 'search time a file, for weights, release dates, limits and pools (default: 30)', asJson],
  replan: [SWITCH, 'plan against the last schedule in --out, and write changes.csv'],
  freeze: ['time', 'how long from the start the previous plan stands, like "8h"', asJson],
  keepPromises: [SWITCH, "keep a late job's first planned end as its latest date"],
  outputs: ['list', 'which of schedule,lateness,frontier,report to write (default: all)', asList],
  tradeoff: [SWITCH, 'also write tradeoff.csv: the late jobs under each limit'],
  workbook: [SWITCH, 'also write schedule.xlsx'],
};

export function addSettingFlags(command: Command): Command {
  command.option('--settings <file>', 'a JSON file of settings; the flags below replace its keys');
  for (const [name, [value, help]] of Object.entries(FLAGS)) {
    const flag = flagOf(name);
    if (value === SWITCH) command.option(flag, help).addOption(new Option(flag.replace('--', '--no-')).hideHelp());
    else command.option(`${flag} <${value}>`, help);
  }
  return command;
}

/** `--settings` and the flags as one layer. Checked here, so that a wrong flag is bad usage and not a bad file. */
export async function overridesFrom(options: Record<string, unknown>): Promise<SettingsLayer | undefined> {
  const given = Object.entries(FLAGS).flatMap(([name, [, , parse = String]]) => {
    const value = options[name];
    return value === undefined ? [] : [[name, typeof value === 'string' ? parse(value) : value]];
  });
  if (given.length === 0 && options.settings === undefined) return undefined;
  const origin = 'the command line';
  const diagnostics = new Diagnostics();
  try {
    const path = options.settings as string | undefined;
    const file = path === undefined ? undefined : { origin: path, json: readFileSync(path) };
    const flags = { origin, json: JSON.stringify(Object.fromEntries(given)) };
    const settings = await mergeSettings([file, flags], diagnostics);
    zoneNamed(settings.timeZone ?? 'UTC');
    if (diagnostics.errors.length === 0) return { origin, json: JSON.stringify(settings) };
  } catch (error) {
    throw new UsageError(`The settings cannot be used. ${(error as Error).message}`);
  }
  throw new UsageError(diagnostics.errors.map(({ message }) => message).join(' '));
}
