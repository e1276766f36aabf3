// The words that agencies put in headings, in English, German, French, Spanish, Italian, Portuguese, Dutch
// and the Nordic languages. Each pattern is matched against whole words as `plainWords` gives them.

function anyOf(alternatives: string): RegExp {
  return new RegExp(
    `(?<![^ ])(?:${alternatives
      .trim()
      .split(/\s*[|\n]\s*/)
      .join('|')})(?![^ ])`,
  );
}

export const WORDS = {
  date: anyOf('\\w*date|\\w*datum|day|tag|fecha|data|dia|jour|giorno|dato|dag|dt'),
  time: anyOf(`\\w*time|time ?stamp|\\w*zeit\\w*|heure|horodat\\w*|hora|ora|orario|tijd\\w*|tid|tidspunkt|klo|start|begin\\w*
    end|ending|period\\w*|interval\\w*|t|ts|epoch|hhmm|aika|czas|cas`),
  hour: anyOf('hours?|hr|hh|h|stunde|std|heure|hora|ora|uur|timme|tunti|godzina|hodina'),
  minute: anyOf('minute|mm|min|minuto|minuut'),
  year: anyOf('year|yr|yyyy|jahr|annee|an[on]o?|jaar'),
  month: anyOf('month|m|mo|monat|mois|mes|mese|maand'),
  day: anyOf('day|d|dd|tag|jour|dia|giorno|dag'),
  duration: anyOf('minutes|minuten|mins|duration|dauer|duree|durata|duracion|interval\\w*|period\\w*'),
  start: anyOf('start\\w*|begin\\w*|from|von|anfang|debut|inicio|inizio|van|fra|commenc\\w*'),
  end: anyOf('end|ends|ending|endtime|enddate|endzeit|ende|bis|fin|fine|eind\\w*|until|to|til'),
  /** Times about the record, not about the traffic. */
  bookkeeping: anyOf('updated?|created?|modified|published|exported|loaded|install\\w*|dispo|processed'),

  count:
    anyOf(`counts?|vol|volumes?|volumen|flows?|veh|vehs|vehic\\w*|veicoli|vph|traffic|q|q?kfz|mvt|anzahl|fahrzeuge
    verkehrs\\w*|belastung|zahlwert|debit|comptage|trafic|intensi\\w*|aforo|conteo|flusso|transiti|passages
    conteggio|aantal|antall?|trafikk?mengde`),
  total: anyOf('totals?|totale|totaal|totalt|tot|all|alle|sum|summe|gesamt|tous|both|combined|two way'),
  perHour: anyOf(
    '(veh\\w*|kfz|fz|pcu|mvt|v) (per )?(h|hr|hour|hora|heure)|per (h|hour)|vph|hourly|horaire|rate|intensi\\w*',
  ),
  flow: anyOf('flows?|debit|flusso|q'),
  lane: anyOf('lane|ln|spur|fahrspur|fahrstreifen|fs|voie|carril|corsia|rijstrook|felt'),
  vehicleClass:
    anyOf(`class\\w*|cls|klasse|cars?|taxis?|vans?|\\w*trucks?|lorr\\w+|[hlo]gvs?|bus|buses|coach\\w*|axle?s?|unclass\\w*|classed
    motor ?(cycle|bike)s?|two wheeled|heavy|light|medium|short|long|q?[pl]kw\\w*|krad|sv|pl|vl|pesados|ligeros
    pesanti|leggeri|\\d+ (cm|m|ft)|bin|vbin|psvs?`),
  classColumn: anyOf('class|classe|klasse|category|(veh|vehicle) type|fztyp|fahrzeug(art|typ|klasse)|mode'),
  light:
    anyOf(`cars?|autos?|automobiles?|passenger|lights?|taxis?|vans?|lgvs?|mcl?|m c|pv|lv|q?pkw\\w*|krad|lfw|vl
    voitures?|motos?|ligeros|leggeri`),
  heavy:
    anyOf(`heavy|heavies|mediums?|\\w*trucks?|lorr\\w+|[ho]gvs?|hvs?|psvs?|bus|buses|busse|autobus|coach\\w*|articulated
    semis?|trailers?|q?lkw\\w*|lz|sv|pl|camions?|lourds?|pesados|pesanti`),
  cyclists: anyOf(
    'pedal|cycles?|cyclists?|bicycles?|bikes?|pcl|p c|rad|radfahr\\w+|fahrrad\\w*|velos?|bici\\w*|fiets\\w*',
  ),
  walkers: anyOf('peds?|pedestrians?|walkers?|fussg\\w+|pietons?|peatones|pedoni|voetganger\\w*'),
  street: anyOf(
    'st|street|ave?|avenue|rd|road|dr|drive|blvd|boulevard|(?<!two )way|hwy|highway|pkwy|ln|lane|rue|\\w*strasse',
  ),
  junction: anyOf(
    'intersection\\w*|junction|intid|int|node|knoten\\w*|kreuzung|carrefour|cruce|incrocio|kruispunt',
  ),
  weekday: anyOf('(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?'),
  /** Figures worked out from the counts. */
  derived: anyOf('pcus?|pcu\\w*|pce|pwe|phf|percent\\w*|pct|rolling|cumul\\w*|running'),
  channel: anyOf('channel|chan|ch|kanal|direction|dir|richtung|ri|r \\d|sens|sentido'),
  speed:
    anyOf(`\\w*speeds?|spd|mph|kph|kmh|km h|v|vm|vmed|vkfz|vavg|\\w*geschw\\w*|vitesse|veloci\\w*|\\w*snelheid
    hastighet`),
  occupancy: anyOf('occ|occup\\w*|ocupa\\w*|belegung\\w*|bezetting\\w*'),
  /** A statistic other than the mean. */
  otherStatistic: anyOf('limit|max\\w*|minimum|85|p \\d\\d|percentile|std|stdev|sd|deviation|free|posted'),
  mean: anyOf('avg|average|mean|mittel\\w*|moyenne|media|value|wert|valeur|valor'),
  percent: anyOf('percent\\w*|pct|prozent'),
  observed: anyOf('observed'),
  /** Numbers that describe a row and measure no traffic. */
  descriptive:
    anyOf(`id|ids|code|number|no|nr|index|row|version|quality|qualit\\w*|status|error|valid\\w*|flag|percent\\w*
    pct|share|samples?|points|lanes|length|week\\w*|wotag|dow|year|month|day|lat\\w*|lon|lng|longitude|x|y|easting
    northing|type|district|postmile|aadt|adt|headway|gap|density|temp\\w*|rain\\w*|snow\\w*|clouds|unnamed|factor|timer`),

  detector: anyOf(
    'det|detid|dete[ck]t\\w*|loop|sensor\\w*|counter|schleife|capteur|compteur|spira|cosit|device',
  ),
  site: anyOf(`sites?|siteid|station\\w*|count ?point|vds|tmu|midas|scats|zst|znr|mq|zahlstelle\\w*|mess\\w+|segment\\w*|arc
    idelem|piste|estacion|punto|postazione|meetpunt|telpunt|standort\\w*|meetlocatie|\\w+punkt`),
  place: anyOf(
    'location|link|edge|intersection|junction|name|nombre|nom|road\\w*|street|libelle|strasse|bezeichnung',
  ),
  id: anyOf('id|identif\\w*|number|num|no|nr|nummer|code|codigo|codice|ref|key|detid|siteid|idelem'),
  former: anyOf('legacy|ext|external|old|alt|former|type|tipo|typ|status|etat'),
  direction: anyOf(
    'dir|direction|\\w*richtung|sens|sentido|direzione|\\w*richting|retning|riktning|suunta|kierunek|approach|bound|movement',
  ),
  measure: anyOf('measure\\w*|metric|variable|parameter|quantity|type|messgrosse'),
};

/** Whether the pattern is the whole heading, not just a word in it. */
export function isOnly(pattern: RegExp, words: string): boolean {
  return pattern.exec(words)?.[0] === words;
}

export function without(words: string, ...patterns: RegExp[]): string {
  const rest = patterns.reduce((text, pattern) => text.replace(new RegExp(pattern, 'g'), ' '), words);
  return rest.trim().replace(/ +/g, ' ');
}

/** Spellings of "not measured". */
export const NO_VALUE =
  /^(|[-–—*?x.]+|n\.?\/?a\.?|n\.?\/?d\.?|k\.?a\.?|nan|null|none|nil|missing|\\n|#[\w/]+[!?]?)$/i;
