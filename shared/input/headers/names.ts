import type { ColumnName } from '../../model/columns.ts';

/**
 * Whole names, without case, accents, spaces or signs. They outrank what is put together from words, so a new word
 * never takes a column from a file that is read today. `priority` is no weight, as 1 may mean the highest.
 */
export const FAMILIAR_NAMES: Partial<Record<ColumnName, string>> = {
  id: `job jobid jobno jobnumber jobname order orderid orderno ordernr ordernumber task taskid taskname workorder
    workorderid workorderno workordernumber wo productionorder ticket ticketid ticketno issuekey auftrag auftragsnr
    auftragsnummer commande pedido`,
  processing_time: `p pj duration processing proctime processtime processingduration runtime worktime machinetime
    executiontime wcet estimate originalestimate estimatedtime estimatedduration effort jobduration taskduration dauer
    bearbeitungszeit duree duracion durata`,
  due_date: `d dj due deadline duetime dueby dueat dueon datedue duedatetime deliverydate promisedate promiseddate
    needby needbydate requiredby requireddate shipby termin liefertermin fallig falligkeit falligkeitsdatum echeance
    fechalimite vencimiento scadenza`,
  machine: `machineid machinename resource workcenter workcentre workstation maschine arbeitsplatz maquina`,
  weight: `w wj penalty latepenalty latecost`,
  required: `mandatory mustbeontime isrequired`,
  release_date: `r rj release releasetime releaseat ready readytime readydate readyat earlieststart availablefrom
    notbefore arrival arrivaltime`,
};

/** Names that count only when there is nothing better, as they often stand beside it. */
export const LOOSE_NAMES: Partial<Record<ColumnName, string>> = {
  id: 'name key no nr number',
  processing_time: 'time length hours hrs minutes mins seconds work estimated',
};
