# What `efrbr enrich wikidata` takes from an item. See docs/enrichment.md.

# Labels and aliases in these languages become other names. The first language gives the name.
languages: [en, it, fr, de, es, pt, nl, pl, ru]

# Which of Wikidata's properties becomes which property here, for each type and its subtypes.
# If several fill a property that takes one value, the first that has a value counts.
# An item becomes an entity for a relation, and gives its label for anything else. `prefix` goes before an identifier.
properties:
  Entity:
    P214: viaf
    P213: isni
    P244: {to: identifier, prefix: "https://id.loc.gov/authorities/names/"}
    P227: {to: identifier, prefix: "https://d-nb.info/gnd/"}
  Person:
    P496: orcid
    P569: date-of-birth
    P570: date-of-death
    P19: place-of-birth
    P20: place-of-death
    P27: nationality
    P21: gender
    P106: occupation
    P108: affiliation  # employer
    P1416: affiliation
    P1477: other-name  # birth name
    P1559: other-name  # name in native language
    P742: other-name  # pseudonym
  Organization:
    P6782: ror
    P571: date-of-establishment
    P576: date-of-disestablishment
    P159: seat  # headquarters location
    P131: seat  # located in the administrative territorial entity
    P17: seat  # country
    P749: part-of  # parent organization
    P1448: other-name  # official name
    P1813: other-name  # short name
  Location:
    P1566: geonames
    P625: [latitude, longitude]
    P2043: length
    P2044: altitude
    P2046: area
    P1082: population
  Work:
    P1476: title
    P407: language
    P364: language  # original language
    P577: start  # publication date
    P571: start  # inception
    P144: based-on
    P136: genre

# The properties that name the makers of a work: author, composer, director and creator.
creators: [P50, P86, P57, P170]

# The type or class of an item, by what it is an instance of (P31) or, for a work, by its form (P7937).
# Of several that fit, the narrowest counts, and otherwise the first in this list.
classes:
  Person: Q5

  university: [Q3918, Q875538, Q902104, Q62078547]
  research institute: Q31855
  library: Q7075
  museum: [Q33506, Q207694]
  publishing house: Q2085381
  company: [Q4830453, Q783794, Q891723, Q6881511]
  government body: [Q327333, Q2659904]
  school: [Q3914, Q9826, Q9842]
  ensemble: Q215380
  Organization: [Q43229, Q163740, Q2385804, Q38723, Q7278, Q476028]

  continent: Q5107
  country: [Q6256, Q3624078]
  city: [Q515, Q5119, Q3957, Q1549591, Q1637706, Q200250, Q7930989, Q1093829, Q22865, Q42744322]
  village: [Q532, Q5084]
  settlement: [Q486972, Q15284, Q123705, Q484170, Q747074, Q262166, Q755707]
  county: [Q28575, Q47168]
  region: [Q82794, Q56061, Q35657, Q3336843, Q1221156, Q16110, Q36784, Q835714]
  river: [Q4022, Q47521, Q573344]
  lake: Q23397
  sea: Q165
  bay: Q39594
  mountain: Q8502
  mountain range: Q46831
  island: Q23442
  park: [Q22698, Q46169]
  building: [Q41176, Q16970, Q3947, Q23413]

  novel: Q8261
  novella: Q149537
  short story: Q49084
  play: Q25379
  poem: [Q5185279, Q37484]
  opera: Q1344
  song: Q7366
  film: [Q11424, Q24869]
  painting: Q3305213
  LiteraryWork: [Q7725634, Q47461344, Q571]
  MusicalWork: [Q105543609, Q2188189, Q58483083]

# Items that stand for a value. Any other item gives its label.
values:
  male: [Q6581097, Q2449503]
  female: [Q6581072, Q1052281]
  non-binary: Q48270
  English: Q1860
  French: Q150
  German: Q188

# Items that stand for a unit. A quantity in any other unit is left out.
units:
  m: Q11573
  km: Q828224
  ft: Q3710
  mi: Q253276
  m2: Q25343
  km2: Q712226
  ha: Q35852
  acre: Q81292
  mi2: Q232291

# The country of today, by its ISO code, that a reader would give as the nationality of a state's citizens.
countries:
  AT: [Q518101, Q176495, Q268970]  # First Republic, Federal State, German-Austria
  BG: Q147909  # Kingdom of Bulgaria
  BY: Q2895  # Byelorussian SSR
  CN: [Q13426199, Q8733]  # Republic of China (1912-1949), Qing dynasty
  DE:
    - Q43287  # German Empire
    - Q1206012  # German Reich
    - Q41304  # Weimar Republic
    - Q7318  # Nazi Germany
    - Q713750  # West Germany
    - Q16957  # German Democratic Republic
    - Q27306  # Kingdom of Prussia
    - Q38872  # Prussia
    - Q154195  # Kingdom of Bavaria
    - Q153015  # Kingdom of Saxony
  DK: Q756617  # Danish Realm
  FR: [Q70972, Q71084, Q70802]  # Kingdom of France, First Empire, Third Republic
  GB:
    - Q174193  # United Kingdom of Great Britain and Ireland
    - Q161885  # Kingdom of Great Britain
    - Q179876  # Kingdom of England
    - Q230791  # Kingdom of Scotland
  HU: Q600018  # Kingdom of Hungary
  IE: Q215530  # Kingdom of Ireland
  IT: [Q172579, Q148540]  # Kingdom of Italy, Republic of Florence
  JP: Q188712  # Empire of Japan
  NL: Q29999  # Kingdom of the Netherlands
  PL: [Q207272, Q211274]  # Second Republic, People's Republic
  RO: Q203493  # Kingdom of Romania
  RS: Q241748  # Kingdom of Serbia
  RU: [Q139319, Q2184, Q2305208]  # Russian Republic, Russian SFSR
  UA: [Q243610, Q133356]  # People's Republic, Ukrainian SSR

# States that several countries came from. A citizen gets one of these countries only if they were born in it.
divided-states:
  Q34266: [RU, UA, BY, PL, FI, EE, LV, LT, GE, AM]  # Russian Empire
  Q15180: [RU, UA, BY, EE, LV, LT, MD, GE, AM, AZ, KZ, KG, TJ, TM, UZ]  # Soviet Union
  Q131964: [AT, HU, CZ, SK, SI, HR]  # Austrian Empire
  Q28513: [AT, HU, CZ, SK, SI, HR]  # Austria-Hungary
  Q33946: [CZ, SK]  # Czechoslovakia
  Q36704: [RS, HR, SI, BA, ME, MK]  # Yugoslavia
  Q191077: [RS, HR, SI, BA, ME, MK]  # Kingdom of Yugoslavia
  Q83286: [RS, HR, SI, BA, ME, MK]  # Socialist Federal Republic of Yugoslavia
  Q12548: [DE, AT]  # Holy Roman Empire
  Q151624: [DE, AT]  # German Confederation
  Q172107: [PL, LT]  # Polish-Lithuanian Commonwealth
  Q12560: [TR]  # Ottoman Empire
  Q129286: [IN, PK, BD]  # British India
  Q174193: [IE]  # United Kingdom of Great Britain and Ireland
