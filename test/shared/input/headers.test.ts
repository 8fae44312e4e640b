import { describe, expect, test } from 'vitest';
import { read } from './read.ts';
import { type Case, expectCase } from './reading.ts';

const DAY = '2027-05-10';
const NO_LENGTH = { errors: ['missing_column'], says: /processing_time/ };

describe('words', () => {
  test.each([
    'Job #|Mach. No.|Est. Hours|Required Date',
    'Shop Order Nbr|Work Ctr|Std Run Hrs|Cust. Req. Date',
    'ORDER_REF|RESOURCE_CODE|PLANNED_DURATION_MIN|DUE_DT',
    'taskKey|assignedMachine|estimatedMinutes|targetCompletionDate',
    'JOBCODE|MACHINENO|RUNMINUTES|SHIPDATE',
    'Fertigungsauftrag|Maschinen-Nr.|Soll-Zeit [min]|Wunschtermin',
    'Auftrags-Nr.|Arbeitsplatznummer|Geplante Dauer (Std.)|Fertigstellungsfrist',
    "N° d'ordre|Poste de charge|Durée prévue (h)|Date d'échéance",
    'Nº de pedido|Código de máquina|Tiempo estimado (min)|Fecha de entrega',
    'Numero ordine|Macchina|Tempo di lavorazione (ore)|Data di consegna',
    'Ordem de produção|Centro de trabalho|Duração prevista (horas)|Prazo de entrega',
    'Opdrachtnummer|Werkplek|Bewerkingstijd (uur)|Leverdatum',
    'Nr zlecenia|Maszyna|Czas wykonania (min)|Termin realizacji',
    'Ordernummer|Maskin|Bearbetningstid (min)|Leveransdatum',
    'Номер заказа|Станок|Время обработки (мин)|Срок',
    '订单编号|机台|加工时间（分钟）|交货日期',
    '注文番号|機械|作業時間(分)|納期',
    'Activity ID|Production Line|Hours required|Latest finish date',
    'MO Number|CNC Machine|Job length (min)|Needed by',
  ])('%s', (header) => {
    const [id, machine, processing_time, due_date] = header.split('|');
    return expectCase('', `${header} / a|M1|2|${DAY} / b|M2|3|${DAY}`, {
      columns: { id, machine, processing_time, due_date },
      warnings: [],
    });
  });

  test.each([
    'Earliest Start Date',
    'Material available',
    'Start no earlier than',
    'Frühester Starttermin',
    'Date de début au plus tôt',
    'arrival_date',
  ])('%s is a release date', (name) =>
    expectCase('', `Hours|Due|${name} / 1|${DAY}|2027-05-05`, { releases: ['2027-05-05T00:00'] }),
  );
});

test.each<Case>([
  ['planned beside actual', `Actual Hours|Planned Hours|Due / 9|2|${DAY}`, { lengths: [120] }],
  ['planned beside actual, in brackets', 'Duration (actual)|Duration (planned)|Due / 9|2|5', { lengths: [2] }],
  [
    'planned beside unbooked',
    'Dauer|Solldauer|Termin / 0|2|5 / |3|5',
    { lengths: [2, 3], warnings: ['unused_column'] },
  ],
  [
    'planned beside booked',
    'Duration|Planned duration|Due / 1|2|5',
    { errors: ['ambiguous_column'], firstChoice: { columns: { processing_time: 'Planned duration' } } },
  ],
  [
    'only an actual',
    'Actual duration|Due / 1|5',
    { ...NO_LENGTH, firstChoice: { columns: { processing_time: 'Actual duration' } } },
  ],
  [
    'zeros beside an unknown time',
    'Duration|Tendered hours|Due / 0|2|5',
    { errors: ['ambiguous_column'], firstChoice: { columns: { processing_time: 'Tendered hours' } } },
  ],
  ['symbols after the words', 'Processing time p|Due date d / 1|5', { dues: ['5'] }, { unit: 'hours' }],
  ['symbols and units', 'Processing time (P) [h]|Due date (D) [h] / 1|5', { dues: ['5'] }],
  [
    'what may be a release date',
    `Hours|Due|Steel available / 1|${DAY}|2027-05-05`,
    { firstChoice: { columns: { release_date: 'Steel available' } } },
  ],
  ['equipment', 'Equipment ID|p|d / E1|1|5 / E2|1|5', { machines: ['E1', 'E2'], warnings: ['assumed_column'] }],
  ['lines with names', 'Line|p|d / East|1|5 / West|1|5 / East|1|5', { machines: ['East', 'West'] }],
  ['M/C', 'M/C No|p|d / 1|1|5 / 2|1|5', { machines: ['1', '2'], warnings: [] }],
  ['markup in a machine', 'Machine|p|d / Saw|1|5 / **Saw**|1|5', { warnings: ['similar_machines'] }],
  ['a length beside its unit', 'Length|Unit|Due / 9|mm|5', NO_LENGTH],
  ['W and T as sizes', 'W|T|R (mm)|Duration|Due / 9|2|4|1|5', { columns: { weight: null, release_date: null } }],
  [
    'a symbol after every name',
    'Job j|Duration pj|Deadline dj|Weight wj / a|1|5|2',
    { ids: ['a'], columns: { weight: 'Weight wj' } },
  ],
  ['what remains', 'Estimate|Remaining|Due / 8|1|5', { warnings: ['remaining_work'] }],
  ['a baseline', 'Duration|Baseline Duration|Due / 1|2|5', { lengths: [1] }],
  [
    'promised beside shipped',
    `Hours|Actual ship date|Promised ship date / 1|2027-05-04|${DAY}`,
    { columns: { due_date: 'Promised ship date' } },
  ],
  [
    'a lead time',
    'Duration|Delivery time / 1|14',
    { errors: ['missing_column'], firstChoice: { columns: { due_date: 'Delivery time' } } },
  ],
  ['an empty rival', 'p|Due|Deadline / 1||5', { dues: ['5'] }],
  ['id beside name', 'Job Name|Job No|p|d / Lid|7|1|5', { ids: ['7'], carried: ['Job Name'] }],
  ['task beside order', 'Order|Task|p|d / 1|a|1|5 / 1|b|1|5', { ids: ['a', 'b'] }],
  [
    'a machine by number and name',
    'Machine description|Machine code|p|d / Saw|1|1|5 / Mill|2|1|5',
    { machines: ['1', '2'] },
  ],
  ['two machine columns', 'Machine code|Resource no|p|d / 1|x|1|5 / 1|y|1|5', { errors: ['ambiguous_column'] }],
  [
    'what may be a machine',
    'Line|p|d / 1|1|5 / 2|1|5',
    { warnings: ['unused_column'], firstChoice: { columns: { machine: 'Line' } } },
  ],
  ['no machine, by the setting', 'Line|p|d / 1|1|5 / 2|1|5', { warnings: [] }, { columns: { machine: null } }],
  ['a length in mm', `Length [mm]|Due / 900|${DAY}`, NO_LENGTH, { unit: 'minutes' }],
  ['a length in feet', 'Length ft|Due / 9|5', NO_LENGTH],
  ['a length in inches', 'Length (in)|Due / 9|5', NO_LENGTH],
  [
    'a length in metres',
    `length_m|Welding min|Due / 9|40|${DAY}`,
    { ...NO_LENGTH, firstChoice: { columns: { processing_time: 'Welding min' } } },
  ],
  ['a length beside a width', 'Length|Width|Due / 9|4|5', NO_LENGTH],
  ['a length in its cells', `Length|Due / 12 m|${DAY}`, NO_LENGTH],
  ['a length beside a duration', `Length (m)|Cycle time (min)|Due / 12|3|${DAY}`, { lengths: [3] }],
  ['a length of time', 'Length|Due / 9|5', { lengths: [9], warnings: [] }],
  ['minutes as m', `Duration (m)|Due / 9|${DAY}`, { lengths: [9] }],
  ['a mass', 'Weight [tonnes]|p|d / 9|1|5', { columns: { weight: null } }],
  ['a mass in its cells', 'Weight|p|d / 9 kg|1|5', { columns: { weight: null } }],
  [
    'a mass beside its unit',
    'Weight|Weight UoM|p|d / 9|LB|1|5',
    { columns: { weight: null }, warnings: ['unused_column'] },
  ],
  ['a mass beside sizes', 'Height|Weight|Duration|Due / 3|9|1|5', { columns: { weight: null } }],
  ['W and D as sizes', 'L|W|D|Duration|Due / 3|9|4|1|5', { columns: { weight: null, due_date: 'Due' } }],
  ['W as a size in mm', 'W (mm)|Duration|Due / 9|1|5', { columns: { weight: null } }],
  ['W beside a length', 'Length|W|Duration|Due / 3|9|1|5', { columns: { weight: null } }],
  ['w as a weight', 'p|w|d|h / 3|0|4|1', { columns: { weight: 'w' } }],
  ['a guess turned off', 'p|d|Penalty / 1|5|x', { carried: ['Penalty'] }, { columns: { weight: null } }],
  [
    'a time of day for a length',
    `Bake min|Deadline|Time / 40|${DAY}|4:00 PM`,
    { ...NO_LENGTH, firstChoice: { columns: { processing_time: 'Bake min' } } },
  ],
  ['a time of day alone', `Termin|Zeit / ${DAY}|09:30 / ${DAY}|15:00`, NO_LENGTH],
  ['a time that is a length', `Time|Due / 1:30|${DAY}`, { lengths: [90] }],
  ['a timestamp for a length', `Order time|Due / 2027-05-01 10:00|${DAY}`, NO_LENGTH],
  ['symbols', 'Duration (t)|Deadline (d) / 1|5', { dues: ['5'] }, { unit: 'minutes' }],
  [
    'symbols with subscripts',
    'Processing time (p_j)|Due date (d_j)|Release (r_j) / 1|5|2',
    { dues: ['5'] },
    { unit: 'hours' },
  ],
  ['d as days', 'Duration (h)|Due (d) / 1|5', { dues: ['40'] }, { hoursPerDay: 8 }],
  ["a unit within the due date's header", 'Run hours|Days to deadline / 1|2', { dues: ['16'] }, { hoursPerDay: 8 }],
  [
    'such days, of no stated length',
    'Run hours|due_in_days / 1|2',
    { errors: ['unclear_duration'], firstChoice: { hoursPerDay: 8 } },
  ],
  ['dueUnit', 'p (min)|d|r / 1|2|1', { dues: ['120'], releases: ['60'] }, { dueUnit: 'hours' }],
  ['dueUnit without a unit', 'p|d / 1|2', { errors: ['missing_unit'] }, { dueUnit: 'hours' }],
  ['a week number', 'Production week|Due / 12|14', NO_LENGTH],
  [
    'Jira',
    'Issue Type|Issue key|Original Estimate|Due Date / Bug|X-1|5400|10/May/2027 12:00 AM',
    { lengths: [90], dues: ['2027-05-11T00:00'], warnings: ['jira_export'] },
    { unit: 'hours' },
  ],
  [
    'Jira in German',
    'Zusammenfassung|Vorgangsschlüssel|Ursprüngliche Schätzung|Fälligkeitsdatum / Tür|X-1|3600|20.05.2027 00:00',
    { lengths: [60], dues: ['2027-05-21T00:00'], ids: ['X-1'] },
  ],
  [
    "Jira's headers, typed by hand",
    `Issue key|Original Estimate|Due Date / X-1|4|${DAY}`,
    { lengths: [240] },
    { unit: 'hours' },
  ],
  [
    'operations',
    'Auftrag|Vorgang|Dauer|Termin / A|10|1|5 / A|20|1|5',
    { warnings: ['sequence_ignored'], says: /operation/ },
  ],
  [
    'operations with ids of their own',
    'ID|Order|Step No|p|d / 1|A|1|1|5 / 2|A|2|1|5',
    { warnings: ['sequence_ignored'] },
  ],
  ['one id on two machines', 'Job|Machine|p|d / A|Saw|1|5 / A|Mill|1|5', { says: /operations/ }],
  ['predecessors', 'ID|p|d|Depends on / 1|1|5| / 2|1|5|1', { warnings: ['sequence_ignored'] }],
  ['a list of machines', 'Machine|p|d / Press 1/Press 2|1|5', { warnings: ['machine_list'], says: /Press 1\/Press 2/ }],
  ['a slash in a name', 'Machine|p|d / Cut/fold unit|1|5', { warnings: [] }],
  [
    'n/a everywhere',
    'Machine|p|d|r|Weight|Required|Setup / NULL|1|N/A|none|n/a|null|- / |1|5|0|2|x|1',
    { machines: [''], lengths: [1, 2] },
  ],
])('%s', expectCase);

test('a header is judged afresh wherever its cells or the settings have a say', async () => {
  const columnsOf = async (text, settings = {}) => {
    const { columns, warnings } = await read(text, settings);
    return [columns, warnings.map(({ code }) => code)];
  };
  const files = [
    ['id,p,d\na,1,2'],
    ['id,p,d\na,1,2', { columns: { processing_time: 'd', due_date: 'p' } }],
    ['id,p,d\n,min,\na,1,2'],
    ['id,p,d,state\na,1,2,Open'],
    ['id,p,d,state\na,1,2,Texas'],
  ] as const;
  const alone = [];
  for (const [text, settings] of files) {
    await read('duration,due\n1,2');
    alone.push(await columnsOf(text, settings));
  }
  for (const [earlier, earlierSettings] of files) {
    for (const [at, [text, settings]] of files.entries()) {
      await columnsOf(earlier, earlierSettings);
      expect(await columnsOf(text, settings)).toEqual(alone[at]);
    }
  }
  expect(new Set(alone.map((each) => JSON.stringify(each))).size).toBeGreaterThan(3);
});
