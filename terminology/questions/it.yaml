# How questions are worded in Italian. The terms of classes, properties and values come from the terminology.
language: it

# The ending of an inflected word, and the endings that its base form may have instead.
inflections: {i: [o, e, a, io], e: [a, o], a: o, he: [a, o], hi: o, ge: gia, rici: ore, rice: ore, mini: mo}

# What follows the noun or verb in a property's term: "traduzione di", "diretto da".
markers: {noun: di, verb: da}

# Words that neither begin nor end a topic or a partial name.
stop-words: >-
  il lo la l i gli le un uno una tutti tutte di d del dello della dell dei degli delle da dal dallo dalla dall dai dagli
  dalle in nel nello nella nell nei negli nelle a ad al allo alla all ai agli alle su sul sullo sulla sull sui sugli sulle
  è sono era erano fu ha hanno che chi cui quale quali qual quanti quante dove quando cosa con senza per tra fra e ed o
  oppure ma non più meno mi ci si dopo

function-words:
  the: il | lo | la | l | i | gli | le | un | uno | una | (tutti | tutte) (i | gli | le)? | qualche | alcuni | alcune | dei | degli | delle | altri | altre
  of: di | d | del | dello | della | dell | dei | degli | delle
  by: da | dal | dallo | dalla | dall | dai | dagli | dalle
  in: in | nel | nello | nella | nell | nei | negli | nelle | a | ad | al | allo | alla | all | ai | agli | alle | presso
  be: è | sono | era | erano | fu | furono | (è | sono) stato | viene | vengono | venne | vennero
  do: ha | hanno | aveva | avevano
  that: che | (il | la | i | le) (quale | quali)
  which: quale | quali | qual | che
  have: con | ha | hanno | aventi | contiene | contengono | contenenti
  about: >-
    su | sul | sullo | sulla | sull | sui | sugli | sulle | riguardante | riguardanti | riguarda | riguardano
    | (riguardo | intorno | dedicato) (a | al | alla | all | ai | agli | alle) | sul tema (di | del | della)?
    | (parla | parlano | tratta | trattano) (di | d | del | dello | della | dell | dei | degli | delle)
  ask: >-
    per favore | (puoi | potresti) | mi? (mostri | dai | trovi | dici) | mostrami | mostrarmi | dammi | darmi | trovami
    | trovarmi | dimmi | elencami | elenca | trova | cerca | cerco | sto cercando | vorrei (vedere | leggere)? | voglio | mi servono
    | avete | hai | c è | ci sono | esistono | (elenco | lista) (di | dei | degli | delle) | dove (trovo | posso trovare)
    | (qual | quale | quali | chi) (è | sono | era | erano | fu) | quale | quali | che
  end: >-
    per favore | grazie | avete | hai | abbiamo | ci sono | c è | esistono | sono? (disponibili | presenti) | sono? (in | nel) catalogo | in biblioteca | in tutto
    | (scritti | scritte)? insieme

words:
  kind:
    document: documento | qualcosa | tutto | materiale | risorsa | titolo | testo | scritto | documentazione | ricerca
    study, document: studio
    book, document: volume
    work: opera
    publication: edizione
    thesis: tesi | tesi di laurea | dissertazione
    translation: traduzione
    fiction: storia
    person: qualcuno
    organization: istituzione
    country: stato
  role:
    creator: scrittore | romanziere | poeta | ricercatore | studioso
    publisher: casa editrice
    student: allievo | laureando | dottorando
    original language: lingua originale
  derived:
    derivative-work: opera derivata
    performed work: rappresentazione | esecuzione
  property:
    date: data | anno | anno di pubblicazione
    container: rivista
    abstract: abstract
  verb:
    author, creator: scritto | scrive | scrivono | scrisse | scrissero | firmato
    creator: creato | realizzato
    publisher, creator, container: pubblicato | pubblica | pubblicano | pubblicò | edito
    printer, publisher: stampato | stampò
    translator: tradotto | tradusse | traduce
    editor: curato | curò
    illustrator, artist: illustrato | illustrò
    advisor: supervisionato | seguito
    composer: composto | compose
    painter, artist: dipinto | dipinse | disegnato
    photographer: fotografato | scattato
    director, directed-by, conductor, conducted-by: diretto | diresse
    recorded performer, performed-by: eseguito | interpretato
    funder, sponsor: finanziato
    holder: posseduto | possiede | conservato | conserva
  state:
    place-of-birth, date-of-birth: nato | nacque | nacquero
    place-of-death, date-of-death: morto | morì | morirono
    place-of-publication, container, language, date: pubblicato | edito | stampato | uscito | apparso
    language, format: disponibile
    language of writing, place-of-publication, date of writing: scritto | composto
    date: tradotto
    container, date: presentato | discusso
    venue, date: si? (tenuto | svolto) | tenutosi | tenutisi
    seat, date-of-establishment: fondato
    whole: situato | si (trova | trovano) | scorre | scorrono
  preposition:
    creator, whole, embodied work, recorded work, container, publisher, contributor, recorded performer, nationality: <of>
    whole: che? (attraversa | attraversano | bagna | bagnano)
    language, container, whole, larger work, venue, format, affiliation, place-of-publication: <in>
    original language, container, nationality: <by>
    original language, translation: tradotto <by>
    editor: a cura <of>
    writer-of-introduction: con <the>? introduzione <of>
    writer-of-foreword: con <the>? prefazione <of>
    based-on: basato <about> | tratto <by>
    audience: per
    name: intitolato | dal titolo | chiamato
    depicts: raffigura | raffigurano | raffigurante
  measure:
    length: lungo
    altitude: alto
    area, population: grande
    population: abitanti
  greater:
    length: più lungo
    altitude: più alto
    area, population: più grande
  smaller:
    length: più corto | più breve
    altitude: più basso
    area, population: più piccolo
  quality:
    earliest: primo
    latest: ultimo | più recente | più nuovo
    oldest: più (vecchio | antico | anziano)
    youngest: più giovane
    longest: più lungo
    shortest: più (corto | breve)
    highest: più alto
    lowest: più basso
    largest, most populous: più (grande | esteso)
    smallest, least populous: più piccolo
    most populous: più (popoloso | popolato)
    least populous: meno (popoloso | popolato)
    juvenile: per (bambini | ragazzi)
    open access: open access | (ad | in) accesso aperto
    online: online | elettronico | digitale
    translated: tradotto
    illustrated: illustrato
  place: {England: Inghilterra, Scotland: Scozia, Wales: Galles, Netherlands: Olanda}
  # Topics that subject headings word otherwise than readers do.
  heading:
    Guerra mondiale 1914-1918, World War 1914-1918: prima guerra mondiale
    Guerra mondiale 1939-1945, World War 1939-1945: seconda guerra mondiale
  unit: {km: km | chilometro, mi: miglia, m: m | metro, km2: km2 | kmq | chilometro quadrato}
  number: {1: un | uno | un solo, 2: due, 3: tre, 4: quattro, 5: cinque, 6: sei, 7: sette, 8: otto, 9: nove, 10: dieci,
    15: quindici, 20: venti, 30: trenta, 50: cinquanta, 100: cento, 1000: mille}
  ordinal: {10: X | decimo, 11: XI | undicesimo, 12: XII | dodicesimo, 13: XIII | tredicesimo, 14: XIV | quattordicesimo,
    15: XV | quindicesimo, 16: XVI | sedicesimo, 17: XVII | diciassettesimo, 18: XVIII | diciottesimo,
    19: XIX | diciannovesimo, 20: XX | ventesimo, 21: XXI | ventunesimo}
  month: {1: gennaio, 2: febbraio, 3: marzo, 4: aprile, 5: maggio, 6: giugno, 7: luglio, 8: agosto, 9: settembre,
    10: ottobre, 11: novembre, 12: dicembre}
  era: {1920/1929: anni venti, 1930/1939: anni trenta, 1940/1949: anni quaranta, 1950/1959: anni cinquanta,
    1960/1969: anni sessanta, 1970/1979: anni settanta, 1980/1989: anni ottanta, 1990/1999: anni novanta,
    2000/2009: anni duemila, 1201/1300: Duecento, 1301/1400: Trecento, 1401/1500: Quattrocento, 1501/1600: Cinquecento,
    1601/1700: Seicento, 1701/1800: Settecento, 1801/1900: Ottocento, 1901/2000: Novecento}

patterns:
  request: <ask> <things> | <things> <end>
  padded: <ask> <question> | <question> <end>
  how many: (quanti | quante | <the>? numero <of>) <be>? <things>
  what: (che? cosa | cos | che) <end>? <condition>
  who: chi <condition>
  who did: chi <do>? <verb> <things> | da chi <be> <verb> <things>
  whether: <object> <do> mai? <verb> <things>
  with whom: con chi <do> (<verb> | collaborato | lavorato) <name>
  where: (dove | dov) <be>? <state> <things>
  when: (quando | in <which> anno) <be>? <state> <things>
  when first: (quando | in <which> anno) <be>? (pubblicato | uscito) (per la prima volta <things> | <things> per la prima volta)
  how much: quanto <be> <measure> <things> | quanti <measure> ha <things>
  attribute of: <ask> <the>? <attribute> <of> <things>
  subjects of: di (che? cosa | che) (parla | tratta | parlano | trattano) <things>

  role of: <role> <of> <things>
  editions of an author: edizione <of> <name>
  derived from: <derived> (<of> | <by>) <object>
  qualified and derived from: <derived> <adjective> <of> <object>
  editions of: edizione <of> <things>
  copies of: (copia | esemplare) <of> <things>
  depiction of: <depiction> <of> <object>
  depiction of topic: <depiction> <of> <topic>
  documentation of: documentazione <of> <object>
  co-authors of: (coautore | collaboratore) <of> <name>
  kind and name: <the>? <kind> di? <name>
  titled work: <the> <title>
  titled edition: <the> <title>
  named: <the> <name>
  determined: <the> <the>? <noun>
  also modified: <things> (e | ed | ma) <condition>
  top few: <number> <noun> <quality> | <quality> <number> <noun>
  qualified: <noun> <adjective> | <adjective> <noun>
  compound by name: <noun> <name>
  compound by topic: <noun> di? <topic>
  either kind: <noun> (e | ed | o | ,) <the>? <noun2>
  reached: (<in> | <about>) <which> <noun> <be>? <state> <things> | <the>? <noun> in cui <be>? <state> <things>
  reached by translation: in <which> <noun> <be> tradotto <things> | <the>? <noun> in cui <be> tradotto <things>
  reached by an author: ((in | su) <which> <noun> | <the>? <noun> (in | su) cui) <do>? <verb> <object>
  reached area: <in> <which> <area> <be>? <state> <things>
  title and kind: <kind> <title>
  title and creator: <title> <of> <name>
  topic in context: <topic> (<in> | <of> | <about> | e | ed | per) <topic2>
  either topic: <topic> (o | oppure) <about>? <topic2>
  determined topic: <the> <topic>
  language named: lingua <language>
  either object: <object> (o | oppure) <object2>
  both objects: <object> (e | ed | con) <object2>
  one object but not another: <object> ma non <object2>
  listed objects: <object> , <object2>
  in a language: di lingua <language>
  either adjective: <adjective> (o | e) <adjective2>
  negated adjective: non <adjective>

  about topic: <about> <topic>
  about thing: <about> <object>
  related to: relativo <in> <object>
  done to their documents by: <verb> <by> <object>
  done by: <verb> <by> <object> | <that>? <do>? <verb> <object> | <that> <object> <do>? <verb>
  did: <do>? <verb> <things>
  activity on a name: <do>? <verb> <name>
  activity with a condition: <do>? <verb> <condition>
  did how many: <do>? <verb> <comparison> <things>
  did most: <do>? <verb> (più | il maggior numero di) <things>
  did it most: <do>? <verb> di più
  worked with: <do>? (<verb> <kind>? | collaborato | lavorato) (insieme? con | insieme a) <name>
  did to both: <do>? <verb> sia <things> (che | sia) <things2>
  did both: <do>? <verb> e <verb2> <things>
  done both by: <verb> e <verb2> <by> <object>
  done either by: <verb> o <verb2> <by> <object>
  done how by: <verb> <condition> da <object>
  state in: <state> (<in> | <about>) <object>
  state outside: <state> fuori (<by> | <of>) <object>
  state when: <state> <time>
  state in and when: <state> <in> <object> <time> | <state> <time> <in> <object>
  when it was: <time>
  translated into: tradotto in <object>
  translated how: tradotto <condition>
  with value:
    - (<have> (<the> | come)? | <the> cui) <property> (<be> | <of>)? <object>
    - <have> <object> come <property>
    - (<in> | <of>) <property> <object>
  whose: <the> cui <property> <condition>
  with date: (<have> <the>? | <the> cui) <property> <be>? <time>
  with amount: (<have> <the>? | <the> cui) <property> (<be> | di)? <comparison> | (<have> | di) <comparison> di? <property>
  with property: <have> <the>? <property>
  without property: (senza | privo di) <the>? <property>
  with highest: <have> <the>? (<property> (più (alto | grande) | maggiore) | (maggior | maggiore | più) <property>)
  with lowest: <have> <the>? (<property> (più (basso | piccolo) | minore) | (minor | minore | meno) <property>)
  with how many values: (<have> | in | <verb> da) <comparison> <property>
  with most values: <have> (più | il maggior numero di) <property>
  with how many: <have> <comparison> <things>
  with most: <have> (più | il maggior numero di) <things>
  with an author from: (con | di) <the>? autore (<of> | presso) <object>
  with things: <have> <things>
  without things: senza <things>
  greater than: <greater> di <amount>
  greater than another: <greater> <of> <things>
  smaller than another: <smaller> <of> <things>
  smaller than: <smaller> di <amount>
  with words:
    - <have> (la parola)? <words> <in> <property>
    - <the> cui <property> contiene (la parola)? <words>
  mentioning: (menziona | menzionano) <words> | <have> la parola <words>
  predicate: <be> <the>? <adjective>
  trailing quality: <quality>
  is a: <be> <things>
  relative: (<that> | <be> | <end>) <condition>
  after a participle: (scritto | pubblicato) <condition>
  is no: non <be> <things>
  neither: non? né <condition> né <condition2>
  negated: (non | tranne | eccetto) <condition>
  either condition: <condition> (o | oppure) <condition2>

  exactly: (esattamente | solo)? <amount>
  more than: (più di | oltre | superiore <in> | maggiore di) <amount>
  less than: (meno di | inferiore <in> | minore di) <amount>
  at least: almeno <amount> | <amount> o più
  at most: (al massimo | non più di | fino a) <amount>
  amount between: (tra | fra) <amount> e <amount2>
  millions: <number> milione di?
  thousands: <number> mila
  during: (<in> | <of> | durante? <the>)? anno? <period>
  before: (prima <of> | anteriore <in> | precedente <in>) <period>
  after: (dopo <the>? | posteriore <in> | successivo <in>) <period>
  since: (a partire)? <by> <period> (in poi | a oggi | ad oggi)?
  until: (fino <in> | entro <the>) <period>
  either time: <time> o <in>? <period>
  before Christ: <number> (a C | avanti Cristo)
  decade: anni <number>
  century: <ordinal> secolo | secolo <ordinal>
  day: <number> <month> <of>? <year>
  month: <month> <of>? <year>
  range: (tra | fra) <the>? <period> e <the>? <period2> | <by>? <period> <in>? <period2>
  short range: <year> <number>
  early: (primi | inizio <of>?) <period>
  middle: metà <of>? <period>
  late: fine <of>? <period>
  recently: recente | di recente
  last years: ultimi <number> anni
  this year: quest anno
  last decade: ultimo decennio
  last year: anno scorso | scorso anno
  numbered: <number> o?

# How a reading is put into words. An entry that is named after a relation is used for that relation.
descriptions:
  relation: "con {property} {object}"
  present: "con {property}"
  inverse: "che {property} {object}"
  values: "{property} di {object}"
  through: in documenti {object}
  count: "con {number} {object}"
  about: su {object}
  words: "con le parole {object}"
  words in: "con {object} nel campo {property}"
  is a: che sono {object}
  editions: edizioni di {object}
  copies: esemplari di {object}
  document: documenti
  not: non {object}
  and: "{first} e {second}"
  or: "{first} o {second}"
  highest: con il massimo di {property}
  lowest: con il minimo di {property}
  most: il maggior numero di
  "=": "{object}"
  ">": più di {object}
  "<": meno di {object}
  ">=": almeno {object}
  "<=": al massimo {object}
  between: tra {first} e {second}
  date =: nel {object}
  date >: dopo il {object}
  date <: prima del {object}
  date >=: dal {object}
  date <=: fino al {object}
  creator: di {object}
  language: in {object}
  language of writing: in {object}
  subject: su {object}
  documented: su {object}
  related subject: in relazione con {object}
  date: con data {object}
  date of writing: con data di composizione o pubblicazione {object}
  container: in {object}
  contents: che contengono {object}
  embodied work: di {object}
  whole: in {object}
  larger work: in {object}
  author: di {object}
  original language: con originale in {object}
  translation: con originale {object}
  adaptation: da {object}
  derivative-work: da {object}
  based-on: da {object}
  depicts: che raffigurano {object}
  performed creator: di opere di {object}
  performed work: di {object}
  recorded work: di {object}
  recording-of: di {object}
  recorded performer: con interprete {object}
  creator's nationality: di autori con nazionalità {object}
  creator's affiliation: di autori con affiliazione {object}
  co-authors: coautori di {object}
  holder: presso {object}
  output: che hanno creato {object}
  published output: che hanno pubblicato {object}
