# The words by which the MARC reader understands what cataloguers wrote as text. Unless a list says otherwise, each item
# is a regular expression for text that is folded to lower case without accents or punctuation. It must have no capturing
# group. Where several entries match at one place, the first counts.

# The phrases that give a role in a statement of responsibility. An `antecedent` wrote the work that this one is based on.
role-phrases:
  translator: ['transl\w*', tr, trans, trad, 'tradu\w+', 'tradott\w', 'ubers\w*', ubertragen, vertaald, vertaling,
    'perevod\w*', 'perev[ei]l\w*', 'przel\w+', przeklad, 'tlum\w*', 'prel(?:ozil\w*)?', 'oversat\w*', 'overs\w+tt\w*',
    'fordit\w+', 'suomen(?:tanut|nos)', '(?:deutsch|ubertr\w*) von', 'aus dem \w+schen',
    'version (?:\w+ )?(?:del?|por)']
  editor: ['edit(?:ed|ors?|e|ado)', 'eds?', hrsg, herausgegeben, a cura, 'redact\w+', 'redak\w+']
  compiler: ['compil\w+', selected, collected, comp]
  illustrator: ['illus\w*', ill, 'ilustr\w+', drawings, pictures, dessins, artwork, art by, engravings, lithographs,
    woodcuts, etchings]
  photographer: [photographs, photography, photos]
  writer-of-introduction: ['introd\w*', einleitung, eingeleitet]
  writer-of-foreword: ['forewords?', pref, preface, prefazione, prologo, vorwort, avant propos]
  writer-of-afterword: [afterword, postface, nachwort]
  annotator: [notes, annotated, annotations]
  adapter: ['adapt(?:ed|ation|e|ee|acion)', retold, simplified, 'dramati[sz](?:ed|ation)', rewritten]
  abridger: [abridged, 'abridge?ment', condensed, 'abregee?']
  cinematographer: [director of photography, 'cinematograph\w+']
  director: [directed, '(?<!art )director', 'realis\w+ par', regie, regia]
  film-producer: [produced, 'producers?']
  screenwriter: ['screen ?play']
  narrator: [read by, narrated, lu par]
  antecedent: ['based (?:up)?on', 'from the (?:novel|story|stories|play|book)', 'd ?apres']

# Plain words that may stand between the names of joint authors.
conjunctions: [and, with, et, avec, und, mit, con, ed, en, och, og, ja, es]

# What a heading or a linking entry calls its relation to the record's Work. `contained` marks a Work in the product.
relationship-designators:
  contained: ['contain(?:er of|s)']
  part-of: [contained in, 'part ?of']
  translation: ['(?<!free )translation ?of', traduction de, ubersetzung von]
  free-translation: ['free translation ?of']
  abridgement: ['abridge?ment ?of']
  revision: ['revision ?of']
  arrangement: ['arrangement ?of']
  dramatization: ['dramati[sz]ation ?of']
  novelization: ['noveli[sz]ation ?of']
  screenplay: ['screenplay based ?on']
  libretto: ['libretto based ?on']
  parody: ['parody ?of']
  imitation: ['imitation ?of']
  summarization: ['(?:summary|abstract|digest) ?of']
  adaptation: ['adaptation ?of']
  based-on: ['based ?on', 'inspired ?by', 'remake ?of']
  subject: ['(?:commentary ?on|(?:critique|review|analysis|evaluation|description) ?of|guide ?to)']

# The endings of genre terms, by the class of Work that they give.
genres:
  novel: ['(?<!graphic )novels?', 'romans?']
  short story: ['short stor(?:y|ies)']
  fairy tale: [fairy tales]
  tragedy: ['tragedies(?: drama)?']
  play: [drama, 'plays?', theatre]
  poem: [poetry, 'poems?', poesie]
  essay: ['essays?']
  autobiography: ['autobiograph(?:y|ies)']
  biography: ['biograph(?:y|ies)']
  diary: [diaries]
  letter: [correspondence]
  speech: [speeches]
  interview: [interviews]
  dictionary: [dictionaries]
  encyclopedia: [encyclopedias]
  bibliography: ['bibliograph(?:y|ies)']
  catalogue: [catalogs]
  fiction: ['(?<!non )fiction', stories]
  opera: [operas]
  symphony: [symphonies]
  sonata: [sonatas]
  solo concerto: [concertos]
  song: [songs]
  ballet: [ballets]
  documentary: [documentary films]
  television programme: ['television (?:programs|series|mini series)']

# The nouns, exactly as they are written, by which an imprint refers to an organization of its record: "The Society".
organization-nouns: [Academy, Administration, Agency, Association, Bank, Board, Bureau, Center, Centre, Church, Club,
  College, Commission, Committee, Company, Conference, Corporation, Council, Department, Dept, Division, Foundation,
  Fund, Gallery, Institute, Institution, Laboratory, Library, Ministry, Museum, Office, Organization, Press, Program,
  Project, School, Service, Society, Survey, Trust, Union, University]

# The whole labels of links that lead to something about a resource, or to a small part of it.
ancillary-links: ['(?:table of )?contents(?: only)?', 'sample (?:text|chapter|pages)', excerpt, 'publisher(?: s)? description',
  contributor biographical information, '(?:book )?cover(?: image| art)?', thumbnail, '(?:book )?review', errata,
  'inhalts(?:verzeichnis|text)', klappentext, leseprobe, rezension, table des matieres, sommaire, couverture, indice,
  copertina]

# Words in the label of a link that show it to lead to the resource, although it is coded as a related one.
full-text-links: ['full ?text', text available, view online, online version, volltext, texte integral]

# What German catalogues write in parentheses before an index term (653) that they have from the book trade.
trade-terms:
  no subject: ['produkt.*', verlag, 'zielgruppe.*', lesealter]
  class: ['vlb wn', 'bisac.*', 'bic .*']
