import type { Settings } from '../../model/settings-schema.ts';
import { fold } from '../headers/words.ts';
import { NO, YES } from '../values/yes-no.ts';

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
/** Whole states, without spaces. "Active", "open" and "released" say only that an order is not finished. */
const RUNNING = `
  running started inprogress inprocess inwork inproduction wip workinprogress workinprocess processing executing doing
  ongoing underway onmachine
  lauft laufend gestartet begonnen angefangen inarbeit inbearbeitung infertigung inproduktion
  encours demarre demarree commence commencee enproduction
  encurso enproceso enprogreso enejecucion enmarcha enproduccion iniciado iniciada
  incorso inlavorazione inesecuzione avviato avviata iniziato iniziata
  emandamento emcurso emexecucao emproducao emprocesso
  bezig gestart inuitvoering inbewerking inproductie
  wtoku wtrakcie wrealizacji rozpoczete rozpoczety
  pagar pagaende igang startet pabegynt paborjad
  probiha zahajeno devamediyor basladı
  вработе выполняется 进行中 加工中 生产中 進行中 作業中`;
const MAX_REMEMBERED = 1000;

let finishedWord: RegExp | undefined;
let runningStates: Set<string> | undefined;

function isRunningState(text: string): boolean {
  runningStates ??= new Set(fold(RUNNING).trim().split(/\s+/));
  return runningStates.has(fold(text).replace(/[^\p{L}\p{M}]+/gu, ''));
}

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
  const named = skipStatuses && new Set(skipStatuses.map(tidy));
  const isSet = (text: string): boolean =>
    header.text.includes('%') ? /^100(?:[.,]0+)? ?%?$/.test(text) : YES.test(text) || text === '1';
  return remembering((text) =>
    named ? named.has(tidy(text)) : header.isFlag ? isSet(text.trim()) : isFinishedState(text),
  );
}

/** Tells whether a cell of a status column says that its job is on a machine now. */
export function runningTest({ runningStatuses }: Settings): (text: string) => boolean {
  const named = runningStatuses && new Set(runningStatuses.map(tidy));
  return remembering((text) => (named ? named.has(tidy(text)) : isRunningState(text)));
}

function tidy(text: string): string {
  return text.trim().normalize().toLowerCase();
}

/** A column has few states, and many rows. */
function remembering(test: (text: string) => boolean): (text: string) => boolean {
  const known = new Map<string, boolean>();
  return (text) => {
    const verdict = known.get(text) ?? test(text);
    if (known.size < MAX_REMEMBERED) known.set(text, verdict);
    return verdict;
  };
}
