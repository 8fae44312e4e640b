/**
 * What the words of headers mean, in English, German, French, Spanish, Italian, Portuguese, Dutch, Polish and the
 * Scandinavian languages, and for the main senses Czech, Turkish, Russian, Chinese and Japanese. Words are in lower
 * case and have no accents. A phrase is written as one word. A word may have several senses. Compounds of these
 * words, such as "Auftragsmenge", need no entry.
 */
export const VOCABULARY = {
  job: `vorgangsschlussel job order task ticket issue activity wo mo workorder shoporder productionorder manufacturingorder auftrag
    fertigungsauftrag aufgabe commande ordre tache pedido orden tarea trabajo ordine commessa ordem tarefa opdracht taak
    zlecenie zlecenia zamowienie zadanie ordrer jobb zakazka siparis заказ заказа задача 订单 工单 任务 注文 ジョブ`,
  number: `id no nr num nbr number code key ref reference n nummer kennung numero codigo codice numer kod cislo номер
    编号 号 番号`,
  name: 'name title description desc bezeichnung nom nombre nome naam nazwa navn namn название 名称 名',
  machine: `machine mach resource workcenter workcentre workctr wc workstation workcell productionline maschine maschinen
    arbeitsplatz ressource postedecharge postedetravail centredecharge maquina recurso centrodetrabajo centrodetrabalho
    macchina risorsa centrodilavoro werkplek maszyna maszyny stanowisko maskin maskine stroj makine станок 机器 机台 機械`,
  /** Usually a machine, but sometimes what a crew works on. */
  equipment: 'equipment station printer press oven furnace anlage equipo equipement equipamento impianto 设备 設備',
  /** May be a machine, or a place, or the line of an order. */
  station: 'line cell asset machines resources linie ligne poste linea linia lijn',
  assigned: 'assigned allocated primary main default preferred zugewiesene asignada affectee',

  duration: `duration dur effort estimate workload wcet dauer aufwand schatzung duree estimation duracion estimacion durata
    duracao estimativa duur czastrwania varighet varighed varaktighet trvani sure suresi длительность 工时 时长 工数 所要時間`,
  time: 'time zeit temps tiempo tempo tijd czas tid cas время 时间 時間',
  clock: `uhrzeit heure hora ora orario horario hour godzina klokkeslett klockslag tijdstip timeofday saat 時刻`,
  process: `processing process proc run running work working machining execution exec production prod manufacturing labor
    labour service burst build bearbeitung bearbeitungs lauf arbeit fertigung produktion traitement usinage fabrication
    travail operatoire proceso procesamiento ejecucion mecanizado produccion fabricacion trabajo lavorazione esecuzione
    produzione processamento producao execucao usinagem bewerking verwerking productie obrobki wykonania produkcji pracy
    bearbetning behandling prosess обработки выполнения 加工 处理 処理 作業 生产`,
  setup: `setup toolchange diechange changeover makeready prep preparation rust ruest rusten ruesten einricht umrust reglage preparacion ajuste
    montaje attrezzaggio preparazione preparacao omstel instel przezbrojenia przezbrojenie stall omstilling oppsett
    наладки наладка 准备 换型 段取 段取り`,
  /** Time around a job that is not modelled. */
  afterwork: 'teardown cleanup cleaning cooldown cooling abrust reinigung nettoyage limpieza',
  cycle: 'cycle takt zyklus ciclo cyclus cykl cyklu cykel 节拍 サイクル',
  rate: 'rate speed output throughput leistung cadence velocidad',
  per: 'per pro je par por na al a',
  each: 'each ea apiece unitaire unitario jednostkowy 单件',
  piece:
    'piece pc pce part item stuck stueck stk st teil pieza pza pezzo pz peca stuk sztuke sztuka szt styck шт 件 個',
  quantity: `quantity qty qnty quant count pieces pcs parts units items copies lotsize batchsize menge anzahl stuck stueck stk
    stuckzahl stueckzahl losgroße losgrosse quantite qte cantidad cant piezas unidades quantita qta pezzi quantidade qtd
    qtde pecas aantal stuks ilosc sztuk antal antall mnozstvi miktar adet количество 数量`,
  lot: 'lot batch los lote lotto',
  value: 'value val amount amt wert valeur valor valore',
  unit: `unit units uom um uofm unitofmeasure unitofmeas einheit me unite unidad unita unidade eenheid jednostka enhet enhed
    единица 单位 単位`,

  date: `date dt datetime timestamp day week month year on at datum termin tag woche jour semaine fecha dia semana data dato
    tarih tarihi дата 日期 日`,
  due: `due deadline cutoff fallig faellig falligkeit faelligkeit frist endtermin solltermin echeance limite delai vencimiento
    plazo scadenza prazo vencimento verval uiterste terminrealizacji forfall forfallo срок 交期 截止 納期 期限`,
  delivery: `delivery deliver ship shipping dispatch promise promised need needed requested request target commit
    committed liefer lieferung versand wunsch bedarf livraison souhaitee promise entrega compromiso consegna lever levering
    leverans dostawy dodani teslim поставки 交货`,
  end: 'end finish completion complete ende fertigstellung fin fine fim eind',
  by: 'by until till bis hasta entro',
  customer: 'customer cust client kunde kunden cliente',
  release: `release ready available availability avail arrival notbefore canstart startafter freigabe verfugbar verfuegbar bereit
    disponible disponibilite disponibilidad liberacion disponibile disponibilita rilascio liberacao beschikbaar vrijgave`,
  earliest: `earliest noearlierthan fruhester fruheste fruhestens fruehester plustot temprano temprana vroegste
    najwczesniejszy tidligste tidigaste 最早`,
  start: 'start begin beginn anfang debut inicio inizio 开始 開始',
  from: 'from ab desde dal vanaf possible',
  material: 'material materials matiere materiale',
  latest: 'latest spatester spaetester spatestens plustard',

  plan: `plan planned expected estimated estimate est standard std scheduled sched budget budgeted target original nominal
    forecast quoted allowed allotted allocated projected anticipated soll geplant geplante geplanter vorgabe geschatzte erwartete ursprungliche prevu prevue estime estimee
    theorique originale prevista previsto planificada planificado estimada estimado estandar stimata stimato pianificata
    planejado planejada geplande verwachte planowany planowana planlagt planerad estimert плановая плановое 计划 预计 予定 標準`,
  actual: `actual act real spent logged elapsed used booked tracked ist tatsachliche reel reelle passe effettiva effettivo
    reale realizado werkelijke rzeczywisty faktisk фактическое 实际 実績`,
  remaining: `remaining remain rem left outstanding open balance rest verbleibend verbleibende offen offene restant restante
    reste pendiente residuo rimanente resterende pozostały 剩余 残`,
  /** Another than the one in force. */
  other: 'previous prev next last old alternate alternative alt backup baseline',
  total: 'total tot overall sum σ gesamt totale totaal łaczny 总 合計',
  required:
    'required demand input ordered bestellt commandee pedida ordinata req reqd requise requerida requerido richiesta benotigte',
  status: `status state stat stage zustand statut etat estado estatus situacion stato situacao toestand stan stav durum статус
    状态 状態 ステータス`,
  current: 'current system sys aktueller',
  finished: `done completed complete finished closed cancelled canceled resolved erledigt abgeschlossen fertig termine
    terminado completado completato concluido gereed`,
  progress: `progress fortschritt fertigstellungsgrad avancement progreso avance avanzamento progresso voortgang postep
    fremdrift прогресс 进度 進捗`,
  produced: `produced made good gut produziert gefertigt ruckgemeldet produite producida prodotta produzida
    geproduceerd`,
  is: 'is percent pct',
  penalty: 'penalty strafe penalite penalizacion penale',
  weight: 'weight cost',
  late: 'late lateness tardiness tardy delay retard retraso',

  operation: `operation op oper opn step routing vorgang arbeitsgang schritt etape gamme operacion paso operazione fase
    operacao operacja operacji 工序 工程`,
  sequence: 'sequence seq folge reihenfolge secuencia sequenza',
  predecessor: `predecessor predecessors dependson dependency dependencies blockedby prerequisite prerequisites vorganger
    predecesseur predecesseurs predecesor predecesoras predecessori`,
  length: 'length len lange laenge longueur longitud largo lunghezza comprimento lengte długosc',
  dimension: `width height depth diameter thickness radius volume breite hohe tiefe durchmesser dicke largeur hauteur
    epaisseur ancho alto altura larghezza altezza breedte hoogte szerokosc`,
  /** Units that are not of time. */
  measure: `mm cm km ft feet inch inches yd metres meters metre meter m2 m3 kg kgs kilo kilos kilogram kilograms g gr gram
    grams mg lb lbs pound pounds oz ton tons tonne tonnes tonnen mt cwt gsm kgm tne stone yard yards kilogramm gramm grammes`,
  /** Numbers that are never a time. */
  figure: 'priority prio price rank score prioritat preis prix precio',
  filler: 'of the in to for de du des d l la le au di da do del della der van mas',
} as const;

/** `timeUnit` and `perPiece` are found by the reading of a title, not by a word of their own. */
export type Sense = keyof typeof VOCABULARY | 'timeUnit' | 'perPiece';
