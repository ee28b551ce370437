# The Europeana Data Model. docs/crosswalks.md explains the syntax.
# docs/formats/mods-bibframe-edm.md says how fields are named.

type: Publication

entities:
  work:
    type: LiteraryWork
    link: manifestation-of
    by-class:
      image: VisualWork
      photograph: photographic work
      map: cartographic work
      score: MusicalWork
      sound recording: Work
      video recording: CinematographicWork

fields:
  # Type and class. The first class counts, or a later one that is narrower.
  rdf.type: [{to: class, values: {PhysicalThing: item, ProvidedCHO: ignore, InformationResource: ignore}}, ignore]
  dc.type:
    - {to: ignore, match: '^(text|publication|product|entity|thing)$'}
    - {to: unmapped, match: '^https?://(?!purl\.org/dc/dcmitype/)\S+$'}
    - to: class
      match: '^(?:https?://purl\.org/dc/dcmitype/)?(.+)'
      values: {Text: ignore, article: journal paper, still image: image, StillImage: image, moving image: video recording,
               MovingImage: video recording, sound: sound recording}
    - work.class
    - genre
  edm.hasType: {like: dc.type}
  edm.type:
    - {to: ignore, when: [image, map, recording]}
    - {to: class, values: {TEXT: ignore, IMAGE: image, 3D: image, SOUND: sound recording, VIDEO: video recording}}
    - unmapped

  dc.title: {to: [title, work.title]}
  dcterms.alternative: {to: [other-name, work.other-name]}

  # People. A role after the name, as the Bibliothèque nationale de France writes it, overrules these.
  dc.creator:
    - {to: work.artist, match: '^(.+)\. (?:Graveur|Illustrateur)$'}
    - {to: work.creator, when: [image, map, score, recording, item]}
    - work.author
  dc.contributor: [{to: unmapped, match: '\. Ancien possesseur$'}, work.contributor]
  dc.publisher: {to: publisher, type: Organization}
  edm.dataProvider: {to: distributor, type: Organization}

  # Dates, in order of preference
  dcterms.issued: [date-of-publication, unmapped]
  dcterms.created: [{to: [date-of-publication, work.start], fallback: true}, unmapped]
  dcterms.created.before-issue: [work.start, unmapped]
  dc.date: [{to: date-of-publication, fallback: true}, unmapped]
  dcterms.temporal.only-date: [{to: date-of-publication, when: image, split: ";"}, work.keyword]

  # Subjects
  dc.subject: [{to: unmapped, match: '^https?://\S+$'}, work.subject]
  edm.isRepresentationOf: [{to: unmapped, match: '^https?://\S+$'}, work.depicts]
  dcterms.spatial: [{to: unmapped, match: '^https?://\S+$'}, {to: work.subject, type: Location, split: ";"}]
  dc.coverage: [{to: unmapped, match: '^https?://\S+$'}, work.subject]
  dcterms.temporal: work.keyword
  dc.description: description
  dcterms.tableOfContents: note
  dc.language: [{to: work.language, split: [";", ","]}, unmapped]

  # Identifiers and links. A page may show several objects, so its address does not identify one.
  rdf.about: iri
  owl.sameAs: identifier
  dc.identifier: identifier
  edm.pid: identifier
  edm.isShownAt: url
  edm.isShownBy: url

  # Other objects
  dcterms.isPartOf:
    - {to: unmapped, match: '^https?://\S+$'}
    - {to: part-of, class: journal, when: journal paper}
    - {to: part-of, type: Book, when: chapter}
    - {to: part-of, class: collection}
  edm.isDerivativeOf: derivative-work
  dcterms.isVersionOf: version-of
  edm.incorporates: incorporates
  edm.realizes.work: manifestation-of
  edm.realizes.edition: copy-of

  # Form and rights
  dc.format: [format, unmapped]
  dcterms.medium: [format, unmapped]
  dcterms.extent: extent
  edm.rights: copyright
  view.edm.rights: [{to: copyright, fallback: true}]
  dc.rights: copyright
  aggregation.dc.rights: copyright
