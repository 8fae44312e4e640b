import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { fold } from '../headers/words.ts';
import { counted, offering } from '../remedies.ts';
import { NO, YES } from '../values/yes-no.ts';
import type { RowList } from './row-list.ts';

/** Finished states, without case or accents. A star stands for the endings of gender and number. */
const FINISHED = `
  complete completed done closed finished cancelled canceled cancel resolved shipped delivered invoiced rejected void
  voided archived deleted scrapped aborted abandoned fulfilled duplicate
  erledigt abgeschlossen fertig fertiggestellt fertiggemeldet beendet geschlossen storniert abgebrochen geliefert
  ausgeliefert versendet endruckgemeldet
  termin* clos close clotur* annul* achev* fait fini finie expedi* resolu
  completad* terminad* finalizad* cerrad* cancelad* anulad* hech* entregad* resuelt*
  completat* terminat* chius* annullat* fatt* finit* consegnat* conclus* evas*
  concluid* fechad* encerrad* feit* entregue
  voltooid afgerond gereed gesloten geannuleerd klaar afgesloten geleverd
  zakonczon* zamkniet* anulowan* wykonan* zrealizowan*
  ferdig fullført avsluttet lukket kansellert færdig afsluttet annulleret avslutad fardig stangd avbruten makulerad
  hotovo dokonceno uzavreno zruseno tamamlandı tamamlandi kapalı iptal
  выполнен выполнено завершен завершено закрыт закрыто отменен отменено
  完成 已完成 已关闭 已取消 取消 完了 中止 キャンセル`;
/** Words that may stand beside one of those. */
const COMPANIONS = /^(?:technically|technisch|fully|and|successfully|order|job|work|auftrag)$/;
/** Whatever else they say. Without its accent, "fermé" is a firm order. */
const SURELY_FINISHED = /^(?:closed\b|cancell?ed\b|won.?t (?:do|fix)|(?:fermé|livré|soldé)e?s?$)|\b(?:teco|clsd)\b/i;
const PART_DONE = /(?<!\d)\d\d?(?:[.,]\d+)? ?%/;
const STATES_NAMED = 8;

let finishedWord: RegExp | undefined;

function isFinishedState(text: string): boolean {
  finishedWord ??= new RegExp(
    `^(?:${fold(FINISHED).trim().replaceAll('*', '(?:ee?|[oay])s?').split(/\s+/).join('|')})$`,
  );
  if (SURELY_FINISHED.test(text.trim().normalize())) return true;
  // Systems number their states, as in "90 - Closed".
  const words = fold(text)
    .split(/[^\p{L}\p{M}]+/u)
    .filter((word) => word !== '' && !COMPANIONS.test(word));
  return words.length > 0 && !PART_DONE.test(text) && words.every((word) => finishedWord?.test(word));
}

export const isFlagText = (text: string): boolean => YES.test(text) || NO.test(text) || text === '1' || text === '0';

/** Tells whether a cell of a status column calls its row finished. */
export function finishedTest(
  { skipStatuses }: Settings,
  header: { text: string; isFlag?: boolean },
): (text: string) => boolean {
  const tidy = (text: string): string => text.trim().normalize().toLowerCase();
  const named = skipStatuses && new Set(skipStatuses.map(tidy));
  const isSet = (text: string): boolean =>
    header.text.includes('%') ? /^100(?:[.,]0+)? ?%?$/.test(text) : YES.test(text) || text === '1';
  const known = new Map<string, boolean>();
  return (text) => {
    let isFinished = known.get(text);
    if (isFinished === undefined) {
      isFinished = named ? named.has(tidy(text)) : header.isFlag ? isSet(text.trim()) : isFinishedState(text);
      if (known.size < 1000) known.set(text, isFinished);
    }
    return isFinished;
  };
}

export function warnOfFinished(
  rows: RowList,
  states: ReadonlySet<string>,
  column: string,
  diagnostics: Diagnostics,
): void {
  if (rows.count === 0) return;
  const named = [...states].slice(0, STATES_NAMED).map(quote).join(' or ');
  const message = `${counted(rows.count, 'row is', 'rows are')} left out as finished, because ${quote(column)} is ${named}: ${rows}. To keep every row, set`;
  diagnostics.warn({
    code: 'finished_rows',
    line: rows.firstLine,
    column,
    ...offering(message, [{ skipStatuses: [] }]),
  });
}
