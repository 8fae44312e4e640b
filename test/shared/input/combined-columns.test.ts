import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readObjects } from '../../../shared/input/read-objects.ts';
import { HOUR, jobsIn, NOW } from './read.ts';
import { type Case, expectCase } from './reading.ts';

const DAY = '2027-05-10';
const COMBINED = ['combined_columns'];

test.each<Case>([
  [
    'set-up and run',
    `Changeover (min)|Run (h)|Due / 15|1|${DAY} / |2|${DAY}`,
    { lengths: [75, 120], warnings: COMBINED, carried: ['Changeover (min)'] },
  ],
  ['set-up and run, bare', 'Setup|Run|Due / 0.1|0.2|5', { lengths: [0.3] }],
  ['set-up in German', `Rüstzeit|Bearbeitungszeit (min)|Termin / 5|10|${DAY}`, { lengths: [15] }],
  ['set-up in French', `Temps de réglage (min)|Temps d'usinage (min)|Délai / 5|10|${DAY}`, { lengths: [15] }],
  ['set-up beside a total', `Setup Hrs|Run Hrs|Total Hrs|Due / 1|2|3|${DAY}`, { lengths: [180] }],
  ['set-up within a total', `Setup Hrs|Total Hrs|Due / 1|3|${DAY}`, { lengths: [180], warnings: ['unused_column'] }],
  ['set-up within a duration', 'Setup|Qty|Time per piece|Duration|Due / 1|4|2|9|5', { lengths: [9] }],
  ['a set-up family', 'Setup|Duration|Due / Red|3|5', { lengths: [3], warnings: [] }],
  ['a negative set-up', 'Setup time|Duration|Due / -1|3|5', { errors: ['negative_time'] }],
  [
    'pieces',
    `Order Qty|Cycle Time (s)|Due / 120|30|${DAY}`,
    { lengths: [60], warnings: COMBINED, columns: { quantity: 'Order Qty' } },
  ],
  ['pieces by their own names', 'quantity|time_per_piece|setup_time|due_date / 3|0.1|1|5', { lengths: [1.3] }],
  ['minutes a piece', `Pcs|Minutes per part|Due / 4|2.5|${DAY}`, { lengths: [10] }],
  ['pieces in German', `Menge|Stückzeit [s]|Rüstzeit [min]|Termin / 60|10|5|${DAY}`, { lengths: [15] }],
  ['pieces in Spanish', `Cantidad|Tiempo por pieza (min)|Fecha límite / 6|2|${DAY}`, { lengths: [12] }],
  ['pieces in French', `Quantité|Temps unitaire (min)|Échéance / 6|2|${DAY}`, { lengths: [12] }],
  ['time a sheet', `Copies|Run time (s/sheet)|Due / 60|2|${DAY}`, { lengths: [2] }],
  ['time an order', `Qty|Run time (min/order)|Setup (min/batch)|Due / 60|2|1|${DAY}`, { lengths: [3] }],
  [
    'what may be a set-up',
    'Fixture setup time|Duration|Due / 1|3|5',
    { lengths: [3], firstChoice: { columns: { setup_time: 'Fixture setup time' } } },
  ],
  ['a unit for the due date', 'Duration|Due|Due unit / 1|3|days', { warnings: ['unused_column'] }],
  [
    'a unit that is a time a piece',
    `Qty|Run time|Time unit|Due / 6|2|min/pc|${DAY}`,
    { errors: ['bad_unit'] },
    { unit: 'hours' },
  ],
  [
    'that unit, confirmed',
    `Qty|Run time|Time unit|Due / 6|2|min/pc|${DAY}`,
    { lengths: [12] },
    { columns: { time_per_piece: 'Run time' } },
  ],
  ['a date and its hour', `Hours|Due date|Due hour / 1|${DAY}|9`, { dues: [`${DAY}T09:00`] }],
  ['what may be its time', `Hours|Due|Pickup / 1|${DAY}|09:00`, { firstChoice: { columns: { due_time: 'Pickup' } } }],
  ['time each', `Qty|Run Time (min each)|Due / 6|2|${DAY}`, { lengths: [12] }],
  ['time a hundred', `Qty|Run time (min/100 pcs)|Due / 250|4|${DAY}`, { lengths: [10] }],
  ['a rate', `Qty|Rate (pcs/h)|Due / 100|300|${DAY}`, { lengths: [20], warnings: COMBINED }],
  ['a rate in words', `Lot size|Parts per hour|Due / 100|50|${DAY}`, { lengths: [120] }],
  ['a rate of 0', `Qty|Units/hr|Due / 100|0|${DAY}`, { errors: ['bad_number'] }],
  [
    'pieces beside pieces done',
    `Qty Completed|Qty Ordered|Sec/pc|Due / 30|60|2|${DAY}`,
    { lengths: [1], warnings: [...COMBINED, ...COMBINED] },
  ],
  [
    'no quantity',
    `Run time (min/pc)|Boxes|Due / 2|7|${DAY}`,
    { errors: ['missing_column'], firstChoice: { columns: { quantity: 'Boxes' } } },
  ],
  ['an empty quantity', 'Qty|Unit time|Due / |2|5', { errors: ['missing_time'] }],
  [
    'a quantity beside a duration',
    'Qty|Duration|Due / 7|2|5',
    { lengths: [2], warnings: [], columns: { quantity: null } },
  ],
  [
    'a time a piece by the setting',
    'Qty|Run time|Due / 7|2|5',
    { lengths: [14] },
    { columns: { time_per_piece: 'Run time' } },
  ],
  [
    'a unit a row',
    `Dauer|Zeiteinheit|Termin / 2|STD|${DAY} / 30|MIN|${DAY} / 1||${DAY}`,
    { lengths: [120, 30, 1440], warnings: COMBINED },
    { unit: 'days', hoursPerDay: 24 },
  ],
  ['a unit beside the value', `duration_amount|duration_unit|Due / 2|hour|${DAY}`, { lengths: [120] }],
  ['a unit under any header', `Estimate|Basis|Due / 2|hrs|${DAY} / 5|mins|${DAY}`, { lengths: [120, 5] }],
  ['one unit throughout', 'Duration|UoM|Due / 2|h|5', { lengths: [2], dues: ['5'] }],
  ["the quantity's unit", `Qty|Unit|Duration|Due / 9|m|2|${DAY}`, { lengths: [120], warnings: [] }, { unit: 'hours' }],
  [
    'a unit each for set-up and run',
    `Setup Time|Setup Time Unit|Run Time|Run Time Unit|Due / 10|Minutes|1|Hours|${DAY}`,
    { lengths: [70] },
  ],
  [
    'an unknown unit',
    `Duration|Time unit|Due / 1|h|${DAY} / 1|moons|${DAY}`,
    { errors: ['bad_unit'] },
    { unit: 'hours' },
  ],
  [
    'a date and its time',
    `Hours|Ship date|Ship time / 1|${DAY}|2:30 PM / 1|${DAY}|`,
    { dues: [`${DAY}T14:30`, '2027-05-11T00:00'], warnings: COMBINED },
  ],
  [
    'a date and its time, in German',
    'Dauer (h)|Liefertermin|Uhrzeit / 1|20.05.2027|9.15 Uhr',
    { dues: ['2027-05-20T09:15'] },
  ],
  [
    'a date and its time, in Spanish',
    `Duración (h)|Fecha de entrega|Hora de entrega / 1|${DAY}|09:15`,
    { dues: [`${DAY}T09:15`] },
  ],
  ['a date and its time, compact', 'Hours|DUE_DATE|DUE_TIME / 1|20270510|093000', { dues: [`${DAY}T09:30`] }],
  [
    'a deadline and its time',
    `Hours|Deadline|Due time / 1|${DAY} 00:00|17:00`,
    { dues: [`${DAY}T17:00`], warnings: COMBINED },
  ],
  ['a bad time', `Hours|Due|Due time / 1|${DAY}|17:00 / 1|${DAY}|noonish`, { errors: ['bad_date'] }],
  ["another date's time", `Duration (h)|Due|Created|Time / 1|${DAY}|2027-05-01|17:00`, { warnings: [] }],
  ['a stray time', `Time|Duration (h)|Due / 17:00|1|${DAY}`, { errors: ['ambiguous_column'] }],
  [
    'a release and its time',
    `Hours|Release date|Release time|Due / 1|2027-05-05|07:00|${DAY}`,
    { releases: ['2027-05-05T07:00'] },
  ],
])('%s', expectCase);

test('set-up plus pieces is exact', async () => {
  const hundredths = fc.integer({ min: 0, max: 99_999 });
  const isExact = fc.asyncProperty(hundredths, hundredths, fc.nat(5000), async (setup, each, quantity) => {
    const jobs = await jobsIn(`setup_time,time_per_piece,quantity,d\n${setup / 100},${each / 100},${quantity},1`);
    expect((jobs.processing[0] * 100) / jobs.timeline.ticksPerUnit).toBe(setup + each * quantity);
  });
  await fc.assert(isExact, { seed: 11, numRuns: 100 });
});

describe("a program's jobs", () => {
  test('combine as columns do', () => {
    const objects = [
      { timePerPiece: '6 min', quantity: 10, setupTime: 1, dueDate: DAY, dueTime: '12:00' },
      { processingTime: 30, processingUnit: 'min', dueDate: DAY },
    ];
    const { jobs } = readObjects(objects, { settings: { unit: 'hours' }, now: NOW });
    expect([...(jobs?.processing ?? [])]).toEqual([2 * HOUR, HOUR / 2]);
    expect(jobs?.due[0]).toBe(Date.parse(`${DAY}T12:00Z`));
  });

  test('may have fields of their own by these names', () => {
    const own = { status: { done: true }, quantity: 'a pallet', dueTime: 7, releaseTime: new Date() };
    expect(readObjects([{ processingTime: 1, dueDate: 2, ...own }], { settings: {}, now: NOW })).toMatchObject({
      jobs: { count: 1 },
      warnings: [],
    });
  });

  test('keep their numbers when others are left out', () => {
    const objects = [
      { processingTime: 1, dueDate: 2, status: 'Done' },
      { dueDate: 2 },
      { processingTime: 1, dueDate: 2 },
    ];
    const { jobs, warnings } = readObjects(objects, { settings: { defaultProcessingTime: 'skip' }, now: NOW });
    expect([[...(jobs?.lines ?? [])], warnings.map(({ code }) => code)]).toEqual([
      [3],
      ['finished_rows', 'no_estimate'],
    ]);
  });
});
