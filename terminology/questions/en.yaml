# How questions are worded in English. The terms of classes, properties and values come from the terminology.
language: en

# The ending of an inflected word, and the endings that its base form may have instead.
inflections: {s: "", es: ["", is], ies: y, men: man}

# What follows the noun or verb in a property's term: "translation of", "funded by".
markers: {noun: of, verb: by}

# Words that neither begin nor end a topic or a partial name.
stop-words: >-
  the a an all any some every those that other your of is are was were 's has have had been also do does did which who
  whom whose what when where how with without not never about on by in at to from for into as and or but than no it its
  their them there this these me you i we between before after since during please more most both either

function-words:
  the: the | a | an | all (of? the)? | any | some | every | those | that | other | different | distinct | various | your | of the | good | best | interesting | useful
  be: is | are | was | were | 's | (has | have | had)? been | got | also
  do: do | does | did | has | have | had
  that: that | which | who | whom
  which: which | what
  have: has | have | had | with | having | (contain | include | containing | including)
  not: not | never | (isn | aren | wasn | weren | didn | don | doesn | hasn | haven) t
  about: >-
    about | on | concerning | regarding | (deal | dealing) with | discuss | discussing | cover | covering | featuring
    | feature | (talk | talking) about | (focus | focusing | focused) on | on the (subject | topic) of | address
    | addressing | examine | examining | tagged with? | involving | devoted to
  ask: >-
    (can | could | would | will) you | please | (show | give | find | get | tell | bring) me? | list | name | display
    | search for? | look (for | up) | (a list | the list) of | (i | we) (want | need | would like | d like) (to (see | read | find))?
    | (i | we) (m | am | are)? (looking | searching) for | looking for | (do | does) (you | we | the (library | catalog | catalogue))
    (have | hold | own) | have you got? | (is | are) there | where (can i | do i | to) (find | get | read) | recommend
    | the? (name | title) of | (what | which | who) (is | are | was | were | 's) | what | which | which of | how about
  end: >-
    please | thanks | (do | does) (you | we | the (library | catalog | catalogue)) (have | hold | own | contain) | (you | we) have
    | (is | are) there | (is | are)? available | exist | (is | are)? (in | held in) (the | your | this) (catalog | catalogue | library | collection | repository)
    | called | in total | in any language | ever | (written? together) | are held | have you got

words:
  kind:
    document: >-
      document | anything | everything | something | material | resource | record | title | item | documentation | text
      | writing | research | literature | stuff | information | things
    study, document: study
    book, document: volume
    publication: edition
    paper: research (paper | article) | scientific (paper | article)
    thesis: thesis | dissertation
    translation: translation | translated (book | edition)
    fiction: story | tale
    person: someone | somebody | anyone | anybody | one
    organization: institution
    region: state
    e-book: ebook
    score: music score
    sound recording: audiobook | audio book
  role:
    creator: writer | novelist | poet | playwright | researcher | scientist | scholar
    advisor: professor
    student: student | PhD student
    container: venue
    original language: original language | source language
  derived:
    derivative-work: derivative | derivative work | work derived
    performed work: performance
  property:
    date: date | year | publication (year | date) | year of publication
    keyword: tag
    container: journal
  verb:
    author, creator: >-
      write | wrote | written | writing | author | authored | co (write | wrote | written | author | authored) | coauthored
      | pen | penned
    creator: present | presented | create | created | make | made
    publisher, creator, container: publish | published | issue | issued | release | released | (put | bring | brought) out
    printer, publisher: print | printed
    producer, film-producer, creator, contributor: produce | produced
    translator: translate | translated
    editor: edit | edited
    illustrator, artist: illustrate | illustrated
    advisor: supervise | supervised | advise | advised
    composer: compose | composed
    painter, artist: paint | painted | draw | drew | drawn
    photographer: photograph | photographed | take | took | taken
    compiler: compile | compiled
    annotator: annotate | annotated
    adapter: adapt | adapted
    writer-of-introduction: introduce | introduced | (write | wrote) (the | an)? introduction (to | for | of)
    writer-of-foreword: (write | wrote) (the | a)? (foreword | preface) (to | for | of)
    contributor: contribute to? | contributed to?
    director, directed-by: direct | directed
    recorded performer, performed-by: perform | performed | played
    conductor, conducted-by: conduct | conducted
    singer, sung-by: sing | sang | sung
    narrator: narrate | narrated | read
    funder, sponsor: fund | funded | finance | financed | sponsor | sponsored
    distributor: distribute | distributed
    holder: hold | held | own | owned
  state:
    place-of-birth, date-of-birth: born
    place-of-death, date-of-death: die | died | dead
    place-of-publication, container, language, date: >-
      publish | published | issued | printed | released | appear | appeared | appearing | (come | came) out | produced | republished
    language of writing, place-of-publication, date of writing: first published | written | composed | made | created
    language, format: available
    date: translated
    original language: translated from
    container, date: presented | defended | submitted | dated
    venue, holder, date: held | (take | took | taking) place | performed
    seat, date-of-establishment: founded | established
    seat, place-of-publication: based
    whole: located | situated | lie | flow | flowing | run
  preposition:
    creator, contributor, recorded performer, publisher, participant: by
    language, container, whole, larger work, venue, format, place-of-publication: in | within
    original language, container, nationality, place-of-birth, whole, affiliation, publisher, place-of-publication: from
    creator's affiliation, degree-grantor, creator: from
    original language, translation: translated from | originally (written | published)? in
    language: into
    format, container: on | as | available (on | as)
    affiliation, container, venue, degree-grantor, holder, publisher, creator's affiliation: at
    affiliation: (work | working | worked) (at | for)
    whole, creator, embodied work, recorded work, container, nationality: of
    embodied work: corresponding to
    audience: for | aimed at | (written | intended) for
    name: called | titled | entitled | named
    depicts: show | showing | depict | depicting
    based-on: based on | inspired by
    writer-of-introduction: with (an | the)? introduction by
    writer-of-foreword: with (a | the)? (foreword | preface) by
    advisor: under the supervision of
    whole: through
  measure:
    length: long
    altitude: high | tall
    area, population: big | large
    population: many (people | inhabitants)
  greater:
    length: longer
    altitude: higher | taller
    area, population: larger | bigger
  smaller:
    length: shorter
    altitude: lower
    area, population: smaller
  quality:
    earliest: earliest | first | very first
    latest: latest | last | newest | most recent | most recently published
    oldest: oldest
    youngest: youngest
    longest: longest
    shortest: shortest
    highest: highest | tallest
    lowest: lowest
    largest, most populous: largest | biggest
    smallest, least populous: smallest
    most populous: most (populous | populated)
    least populous: least (populous | populated)
    juvenile: (children | kid | kids) 's? | for (children | kids | young readers)
    open access: open access | freely available
    online: online | electronic | digital | e
    translated: translated
    illustrated: illustrated
    single author: (single | sole) (author | authored) | alone
    several authors: (multi | multiple) (author | authored) | with (several | multiple) authors
    dead: dead | deceased
  place: {United States: America, Netherlands: Holland}
  # Topics that subject headings word otherwise than readers do.
  heading:
    World War 1914-1918: World War (I | 1 | one) | First World War | WWI | WW1
    World War 1939-1945: World War (II | 2 | two) | Second World War | WWII | WW2
  unit: {km: km | kilometre | kilometer, mi: mi | mile, m: m | metre | meter, ft: ft | feet, km2: km2 | (sq | square) (km | kilometre | kilometer)}
  number: {1: one | a single | single, 2: two, 3: three, 4: four, 5: five, 6: six, 7: seven, 8: eight, 9: nine, 10: ten,
    11: eleven, 12: twelve, 15: fifteen, 20: twenty, 30: thirty, 40: forty, 50: fifty, 100: (a | one) hundred}
  ordinal: {1: first, 2: second, 3: third, 4: fourth, 5: fifth, 6: sixth, 7: seventh, 8: eighth, 9: ninth, 10: tenth,
    11: eleventh, 12: twelfth, 13: thirteenth, 14: fourteenth, 15: fifteenth, 16: sixteenth, 17: seventeenth,
    18: eighteenth, 19: nineteenth, 20: twentieth, 21: twenty first}
  month: {1: January, 2: February, 3: March, 4: April, 5: May, 6: June, 7: July, 8: August, 9: September, 10: October,
    11: November, 12: December}
  era: {1920/1929: twenties, 1930/1939: thirties, 1940/1949: forties, 1950/1959: fifties, 1960/1969: sixties,
    1970/1979: seventies, 1980/1989: eighties, 1990/1999: nineties, 1790/1850: Romantic (era | period),
    1837/1901: Victorian (era | period)}

patterns:
  request: <ask> <things> | <things> <end>
  padded: <ask> <question> | <question> <end>
  how many: (how many of? | <the>? number of | count of?) <things>
  what: (what | tell me) <end>? <condition>
  who: who <condition>
  who did: who <do>? <be>? <verb> <things> | (who | by whom) <be> <things> <verb> by?
  who did it how: who <be> <things> <verb> by <condition>
  whether: <do> <object> ever? <verb> <things> | <be> <things> <verb> by <object>
  whether so: (<do> | <be>) <things> <condition>
  whom: (who | whom) <do> <object> <verb>
  whose things: whose <noun> <do> <object> <verb>
  with whom: who <do> <name> (<verb> | work | worked | collaborate | collaborated) with | with whom <do> <name> (<verb> | work | worked | collaborate | collaborated)
  where: where (<be> | <do>) <things> <state>
  when: (when | in? <which> (year | date)) (<be> | <do>) <things> <state> in?
  when first: (when | in? <which> year) (<be> | <do>) <things> first (published | printed | appear | come out) in?
  where first: where (<be> | <do>) <things> first <state>
  how much: how <measure> <be> <things> | how <measure> (<do> <things> have | (live | are there) in <things>)
  attribute of: <ask> <the>? <attribute> of <things>
  subjects of: what <be> <things> about
  subjects by: (what | <which> (subject | topic)) <do> <object> <verb> (about | on)
  pictures of: what <do> <object> look like

  role of: <role> (of | for) <things> | <things> 's <role>
  editions of an author: edition of <name>
  derived from: <derived> (of | from) <object> 
  editions of: (edition | printing) of <things> | <things> 's? editions
  numbered edition of: <ordinal> edition of <things>
  copies of: copy of <things>
  depiction of: <depiction> of <object>
  depiction of topic: <depiction> of <topic>
  documentation of: documentation of <object>
  co-authors of: (co author | coauthor | collaborator) of <name> | <name> 's (co author | coauthor | collaborator)
  kind and name: the? (<kind> of? <name> | <name> <kind>)
  titled work: the <title>
  titled edition: the <title>
  named: the <name>
  performing: <name> (performing | playing | singing | in) <name2>
  determined: <the> <the>? <noun>
  also modified: <things> (and | but) <condition>
  top few: top? <number> <quality> <noun> | <quality> <number> <noun>
  qualified: <adjective> <noun>
  possessed: <object> 's <noun>
  compound by name: <name> <noun>
  compound by topic: <topic> <noun>
  dated: <time> <noun>
  either kind: <noun> (and | or | ,) <the>? <noun2>
  reached:
    - ((in | into | at) <which>)? <noun> (<be> | <do>) <things> <be>? originally? <state> (in | at | through)?
    - the? <noun> (in | into | at) which <things> <be>? <state>
    - the? <noun> where <things> <be>? <state>
  reached in: <which> <noun> <be> <things> in | in <which> <noun> <be> <things>
  reached by translation: into? <which>? <noun> (<be> | <do>) <things> <be>? translated (into | in | to)? | the? <noun> into which <things> <be> translated
  reached by translation how: into? <which>? <noun> <be> <things> translated into? <condition> | the? <noun> into which <things> <be> translated <condition>
  reached by an author:
    - (in | at) <which> <noun> <do> <object> <verb> | <noun> <do> <object> <verb> (in | at)
    - the? <noun> ((in which | where) <object> <do>? <verb> | <that>? <object> <do>? <verb> (in | at))
  reached by an author's things: (in | at) <which> <noun> <do> <object> <verb> <noun2> | <which> <noun> <do> <object> <verb> <noun2> (in | at)
  reached area: (in <which>)? <area> (<be> | <do>) <things> <be>? <state> (in | through)?
  reached how:
    - (in | into | at)? <which> <noun> (<be> | <do>) <things> <be>? <state> (in | into | at)? <condition>
    - the? <noun> (in | into | at) which <things> <be>? <state> <condition>
  text of: text of <title> | <title> text
  title and kind: original? <kind> (called | titled)? <title>
  title and creator: <name> 's <title> | <title> by <name>
  topic in context: <topic> (in | and | of | on | for | among | from | <about>) <topic2>
  either topic: either? <topic> or <about>? <topic2>
  determined topic: (the | a | an | both) <topic>
  language named: the? (<language> (language | original) | original <language>) | the <language>
  either object: either? <object> or <object2>
  both objects: both? <object> (and | with | together with) <object2>
  one object but not another: <object> (but | and) not <object2>
  listed objects: <object> , <object2>
  in a language: <language> language
  either adjective: <adjective> (or | and) <adjective2>
  negated adjective: non <adjective>

  about topic: <about> <topic>
  about thing: <about> <object>
  related to: (related | relating) to <object>
  done by: <verb> by <object> | (<do> | <that>)? <object> <do>? (ever | also)? <verb>
  done to their documents by: <verb> by <object>
  did: <do>? <verb> <things>
  activity on a name: <do>? <verb> <name>
  activity with a condition: <do>? <verb> <condition>
  did how many: <do>? <verb> <comparison> <things>
  did most: <do>? <verb> the? (most | (largest | greatest | highest) number of) <things>
  did how many times: <do>? <verb> <comparison> times
  did it most: <do>? <verb> the? most often?
  worked with: <do>? (<verb> <kind>? | worked | collaborated) together? with <name>
  did to both: <do>? <verb> both <things> and <things2>
  did both: <do>? both? <verb> and <verb2> <things>
  done both by: both? <verb> and <verb2> by <object>
  done either by: <verb> or <verb2> by <object>
  done how by: <verb> <condition> by <object>
  state in: <state> (in | at | on | through) <object>
  state outside: <state> outside of? <object>
  state when: <state> <time>
  state in and when: <state> (in | at) <object> <time> | <state> <time> (in | at) <object>
  when it was: (from | of | dating from)? <time>
  translated into: translated (into | to | in) <object>
  has been translated into: (has | have) been translated (into | to) <object>
  translated how: translated <condition>
  with value:
    - (<have> <the>? | whose) <property> (<be> | of | equal to? | number)? <object>
    - <have> <object> as <the>? <property>
    - <have> <the> <property> by <object>
    - (in | from | of | under) the <object> <property>
    - (in | from | under) the? <property> <object>
  whose: whose <property> <condition>
  with date: (<have> <the>? | whose) <property> (<be> | of)? <time>
  with amount: (<have> <the>? | whose) <property> (<be> | of)? <comparison> | (<have> | of) <comparison> (of | in)? <property>
  with property: <have> <the>? known? <property>
  without property: (without | <have> no | lack | lacking | missing) <the>? known? <property>
  with highest: (<have> | by) the (highest | largest | greatest | biggest | most | latest) <property>
  with lowest: (<have> | by) the (lowest | smallest | least | fewest | earliest) <property>
  with how many values: (<have> | in | <verb>? by) <comparison> different? <property>
  with most values: <have> the? (most | (largest | greatest | highest) number of) <property>
  with how many: (<have> | of) <comparison> <things>
  with most: <have> the? (most | (largest | greatest | highest) number of) <things>
  with an author from: (<have> | by) <the>? (author | co author | researcher) (from | at | of | affiliated (with | to)) <object>
  with things: <have> <things>
  without things: (without | <have> no) <things>
  measured: <comparison> <measure>
  greater than: <greater> than <amount>
  greater than another: <greater> than <things>
  smaller than another: <smaller> than <things>
  smaller than: <smaller> than <amount>
  with words:
    - (<have> | mention | mentioning) (the word)? <words> in (the | their | its)? <property>
    - (whose | with <the>?) <property> (contain | containing | include | including | mention | mentioning | has) (the word)? <words>
  mentioning: (mention | mentioning) <words> | <have> the word <words>
  predicate: <be> the? <adjective> | (published | issued) <adjective>
  trailing quality: available? (in | as)? <quality>
  is a: <be> <things>
  relative: (<that> | <be> | <end>) <condition>
  after a participle: (written | published) <condition>
  is no: <not> <things>
  is not: <not> <adjective>
  neither: neither <condition> nor <condition2>
  negated: (<do>? <not> | except | excluding | other than) <condition>
  except a title: (except for? | excluding | other than | besides | apart from | but not) <title>
  either condition: either? <condition> or <condition2>

  exactly: (exactly | only | just)? <amount>
  more than: (more than | over | above | greater than | exceeding) <amount>
  less than: (less than | fewer than | under | below) <amount>
  at least: (at least | no (fewer | less) than) <amount> | <amount> or more
  at most: (at most | up to | no more than) <amount> | <amount> or (fewer | less)
  amount between: between <amount> and <amount2> | <amount> to <amount2>
  millions: a? <number> million
  thousands: <number> thousand
  during: (in | on | during)? (the year | the years | the)? <period>
  before: (before | prior to | earlier than | older than | pre) the? year? <period>
  after: (after | later than | newer than | post) the? year? <period>
  since: since the? <period> | from? the? <period> (on | onward | onwards) | in? <period> (or | and) (later | after)
  until: (until | till | up to | up until) the? <period> | in? <period> (or | and) (earlier | before)
  either time: <time> or in? the? <period>
  before Christ: <number> (BC | BCE | B C)
  decade: <number> (s | 's)
  century: <ordinal> century
  day: (<number> (st | nd | rd | th)? of? <month> | <month> <number> (st | nd | rd | th)?) <year>
  month: <month> of? <year>
  range: between the? <period> and? the? <period2> | from? <period> (to | until | through)? the? <period2>
  short range: between? <year> <number>
  early: early <period>
  middle: mid <period>
  late: late <period>
  recently: recent | recently | recent years
  last years: (last | past) <number> years
  last decade: (last | past) decade
  this year: this year
  last year: last year
  numbered: <number> (st | nd | rd | th)

# How a reading is put into words. An entry that is named after a relation is used for that relation.
descriptions:
  relation: "with {property} {object}"
  present: "with some {property}"
  inverse: "where each {property} {object}"
  values: "{property} of {object}"
  through: in documents {object}
  count: "with {number} {object}"
  about: about {object}
  words: "with the words {object}"
  words in: "with {object} in the {property}"
  is a: that are {object}
  editions: editions of {object}
  copies: copies of {object}
  document: documents
  not: not {object}
  and: "{first} and {second}"
  or: "{first} or {second}"
  highest: with the highest {property}
  lowest: with the lowest {property}
  most: the most
  "=": "{object}"
  ">": more than {object}
  "<": less than {object}
  ">=": at least {object}
  "<=": at most {object}
  between: between {first} and {second}
  date =: in {object}
  date >: after {object}
  date <: before {object}
  date >=: in or after {object}
  date <=: in or before {object}
  creator: by {object}
  language: in {object}
  language of writing: in {object}
  subject: about {object}
  documented: about {object}
  related subject: related to {object}
  date: dated {object}
  date of writing: written or published {object}
  date-of-birth: born {object}
  date-of-death: who died {object}
  place-of-birth: born in {object}
  place-of-death: who died in {object}
  place-of-publication: published in {object}
  publisher: published by {object}
  container: published in {object}
  contents: containing {object}
  embodied work: of {object}
  whole: in {object}
  larger work: in {object}
  author: by {object}
  original language: translated from {object}
  translation: translated from {object}
  adaptation: adapted from {object}
  derivative-work: derived from {object}
  based-on: based on {object}
  depicts: showing {object}
  performed creator: of works by {object}
  performed work: of {object}
  recorded work: of {object}
  recording-of: of {object}
  recorded performer: performed by {object}
  creator's nationality: by someone from {object}
  creator's affiliation: by someone at {object}
  co-authors: co-authors of {object}
  language of translation: with a translation into {object}
  student: who supervised {object}
  holder: held by {object}
  output: who created {object}
  published output: that published {object}
