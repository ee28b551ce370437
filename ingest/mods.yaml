# MODS, also inside METS and OAI-PMH. docs/formats/mods-bibframe-edm.md says how the fields are named.

type: Publication
key: [recordInfo.recordIdentifier, identifier.pid, identifier.hdl, identifier.ark, identifier.doi, identifier.urn,
      identifier.iid, identifier.local]

entities:
  work:
    type: LiteraryWork
    link: manifestation-of
    by-class:
      image: VisualWork
      photograph: photographic work
      map: cartographic work
      score: MusicalWork
      video recording: CinematographicWork
  original: {type: LiteraryWork, link: work.translation}
  journal:
    class: journal
    link: part-of
    by-class: {magazine article: magazine, newspaper article: newspaper}
    needs: [title, issn]
  book: {type: Book, link: part-of, by-class: {conference paper: proceedings}, needs: [title, isbn]}
  source: {type: Publication, link: reproduction, needs: title}

private-notes:
  - '(submitted|approved for entry into archive) by .{0,200} on \d{4}-\d\d-\d\d|made available in dspace'

fields:
  # Type and class. The first field that gives one counts.
  genre:
    - {to: [class, work.genre]}
    - to: class
      values:
        theses: thesis
        academic theses: thesis
        masters thesis: master thesis
        book part: chapter
        conference object: conference paper
        encyclopediaArticle: reference entry
        dictionaryEntry: reference entry
        web site: web page
        videorecording: video recording
    # MARC's "bibliography", "catalog" and "review" say that a book contains one.
    - {to: [work.class, work.genre], match: '^(?:novel|fiction|drama|poetry|short story|essay|(?:auto)?biography|memoir|letter|speech|interview|dictionary|encyclopedia)$'}
    - work.genre
  genre.*: {like: genre}
  host:
    - {to: ignore, when: [magazine article, newspaper article, conference paper, chapter, Book, thesis, report]}
    - {to: class, values: {journal: journal paper, newspaper: newspaper article, book: chapter, proceedings: conference paper}}
  typeOfResource:
    - {to: ignore, when: [Paper, chapter, Book, thesis, report, web page]}
    - to: class
      values:
        text: ignore
        mixed material: ignore
        cartographic: map
        sound recording-musical: sound recording
        sound recording-nonmusical: sound recording
        moving image: video recording
        software, multimedia: software
    - unmapped
  originInfo.issuance:
    - {to: ignore, when: [Paper, chapter, thesis, report, map, score, recording, image, manuscript, dataset, software,
                          web page, Patent, presentation, Collection]}
    - {to: class, values: {monographic: book, single unit: book, multipart monograph: book, continuing: serial}}
    - unmapped

  # Titles
  titleInfo.uniform: work.title
  titleInfo: {to: [title, work.title]}
  titleInfo.*: [{to: [title, work.title], fallback: true}, other-name]
  original: work.translation
  original.title: original.title

  # People. A creator or a contributor keeps the narrower role that ends the field's name.
  name.creator:
    - {to: work.photographer, when: photograph}
    - {to: work.cartographer, when: map}
    - {to: work.composer, when: score}
    - {to: work.creator, when: [image, recording]}
    - work.author
  name.creator.*: work.creator
  name.contributor: contributor
  name.contributor.editor: [{to: book.editor, when: [chapter, conference paper]}, contributor]
  name.contributor.translator: work.contributor
  name.contributor.advisor: work.contributor
  name.contributor.director: work.contributor
  name.contributor.*: contributor
  name.publisher: publisher
  name.producer: producer
  name.printer: printer
  name.distributor: distributor
  name.funder: funder
  name.patentee: patentee
  name.conference: [{to: conference, when: Paper}, work.subject]
  name.provenance: private  # former owners and donors
  host.book.name.creator*: book.creator
  host.book.name.contributor*: book.contributor
  host.book.name.conference: conference

  # Publication
  originInfo.publisher: {to: publisher, type: Organization}
  originInfo.agent*.namePart: {like: originInfo.publisher}
  originInfo.place: place-of-publication
  originInfo.edition: edition
  originInfo.frequency: [frequency, unmapped]
  originInfo.dateIssued: [date-of-publication, {to: date-of-publication, match: '\b(\d{4})\b'}, date-of-publication]
  host.*.originInfo.dateIssued: [{to: date-of-publication, fallback: true}, ignore]
  "*part.date": {like: host.*.originInfo.dateIssued}
  originInfo.copyrightDate: {like: host.*.originInfo.dateIssued}
  host.*.originInfo.copyrightDate: {like: host.*.originInfo.dateIssued}
  originInfo.dateCreated: [{to: date-of-publication, fallback: true}, work.start]
  originInfo.*.dateCreated: {like: originInfo.dateCreated}
  host.*.originInfo.dateCreated: {like: host.*.originInfo.dateIssued}
  originInfo.production.dateIssued: {like: originInfo.dateCreated}
  originInfo.production.publisher: {to: producer, type: Organization}
  originInfo.distribution.publisher: {to: distributor, type: Organization}
  originInfo.manufacture.publisher: {to: printer, type: Organization}
  physicalDescription.extent: [{to: ignore, match: '^\d+ bytes$'}, extent]
  physicalDescription.internetMediaType: [format, unmapped]
  physicalDescription.form: [{to: ignore, match: '^(?:print|electronic|text|unmediated|computer|volume|online resource)$'}, work.genre]
  physicalDescription.note: note

  # Hosts, series and the source of a reproduction
  host.journal.titleInfo: journal.title
  host.journal.titleInfo.*: [{to: journal.title, fallback: true}, journal.other-name]
  host.journal.identifier.*issn*: journal.issn
  host.journal.originInfo.publisher: {to: publisher, type: Organization}
  host.book.titleInfo*: book.title
  host.book.identifier.isbn: book.isbn
  host.book.originInfo.publisher: {to: [publisher, book.publisher], type: Organization}
  host.book.originInfo.edition: edition
  host.book.relatedItem.series.titleInfo: {to: book.series, class: series}
  host.*.originInfo.place: place-of-publication
  host.*.originInfo.issuance: ignore
  host.*.genre: ignore
  host.*.identifier.doi: unmapped
  "*part.volume": volume
  part.detail: volume
  "*part.issue": number
  "*part.number": number
  "*part.page": pages
  "*part.pages": pages
  relatedItem.host: {to: part-of, type: Collection}
  relatedItem.host.number: [{to: volume, fallback: true}, unmapped]
  relatedItem.series: {to: series, class: series}
  relatedItem.series.number: [{to: number, fallback: true}, unmapped]
  relatedItem.reviewOf: work.subject
  relatedItem.original.titleInfo: source.title
  relatedItem.original.originInfo.dateIssued: source.date-of-publication
  relatedItem.original.originInfo.publisher: {to: source.publisher, type: Organization}
  relatedItem.original.originInfo.place: source.place-of-publication
  relatedItem.*.part.volume: unmapped
  relatedItem.*.part.issue: unmapped
  relatedItem.*.part.number: unmapped
  relatedItem.*.part.page*: unmapped
  relatedItem.*.part.date: unmapped

  # Subjects
  subject.concept: {to: [work.subject, work.keyword]}
  subject.name: work.subject
  subject.titleInfo: work.subject
  subject.geographic: work.subject
  subject.heading: work.keyword
  subject.topic: work.keyword
  subject.temporal: work.keyword
  subject.occupation: work.keyword
  subject.genre: work.genre
  classification: classification
  targetAudience: [work.audience, unmapped]
  language: work.language
  language.languageTerm*: work.language
  language.text.languageTerm*: work.language
  language.code.languageTerm*: work.language
  language.translation.languageTerm*: original.language  # MARC's 041 $h
  abstract*: abstract
  tableOfContents*: note
  note.statement of responsibility: statement-of-responsibility
  note*: note

  # Identifiers and rights
  identifier.doi: doi
  identifier.isbn: [{to: book.isbn, when: [chapter, conference paper]}, isbn]
  identifier.issn: [{to: issn, when: Collection}, {to: journal.issn, when: Paper}, unmapped]
  identifier.ismn: ismn
  identifier.hdl: [handle, identifier]
  identifier.handle: {like: identifier.hdl}
  identifier.citation: note
  identifier.citekey: ignore
  identifier*: identifier
  location.url: [url, unmapped]
  location.url.object in context: {like: location.url}
  location.url.raw object: {like: location.url}
  accessCondition.restriction*: access
  accessCondition*: copyright

  # Never loaded
  note.admin*: private
  note.*internal*: private
  note.*private*: private
  note.*nonpublic*: private
  note.acquisition: private
  note.ownership: private
  note.action: private
  note.*donor*: private
  "*provenance*": private
  "*embargo*": private
  "*email*": private
  recordInfo.record*Date: ignore
  recordInfo.recordContentSource: ignore
  recordInfo.recordOrigin: ignore
  recordInfo.recordInfoNote*: private
  recordInfo.languageOfCataloging*: ignore
  recordInfo.descriptionStandard: ignore
  extension.dateAccessioned: ignore
  extension.dateAvailable: ignore
  physicalDescription.digitalOrigin: ignore
