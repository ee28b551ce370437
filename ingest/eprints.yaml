# EPrints, as XML or JSON. docs/crosswalks.md explains the syntax, and docs/formats/repositories.md how fields are named.
# Only the fields of a standard installation and of widespread plugins belong here.

type: Publication
key: eprintid

entities:
  work:
    type: LiteraryWork
    link: manifestation-of
    by-class:
      image: VisualWork
      map: cartographic work
      score: MusicalWork
      video recording: CinematographicWork
  journal:
    class: journal
    link: part-of
    by-class: {magazine article: magazine, newspaper article: newspaper}
    needs: [title, issn]
  book: {type: Book, link: part-of, by-class: {conference paper: proceedings, poster: proceedings}, needs: [title, isbn]}
  series: {class: series, link: series, needs: [title, issn]}
  conference: {class: conference, link: conference, needs: name}

fields:
  # Type and class. A subtype follows its type: thesis/masters.
  type:
    - to: class
      match: /
      values:
        monograph/technical_report: technical report
        monograph/working_paper: working paper
        monograph/discussion_paper: working paper
        monograph/manual: manual
        monograph/documentation: manual
        thesis/phd: doctoral thesis
        thesis/doctoral: doctoral thesis
        thesis/engd: doctoral thesis
        thesis/masters: master thesis
        thesis/mphil: master thesis
        thesis/bachelors: bachelor thesis
        conference_item/poster: poster
    - to: class
      match: '^([^/]+)'
      values:
        article: journal paper
        book_section: chapter
        monograph: report
        conference_item: conference paper
        composition: score
        video: video recording
        audio: sound recording
        teaching_resource: learning object
        experiment: dataset
        posted-content: preprint  # Crossref's name, which importers keep
        other: ignore
    - work.class
    - unmapped

  title: {to: [title, work.title]}
  alt_title: {to: [other-name, work.other-name]}

  # People. A contributor's role is a MARC relator code.
  creators: work.author
  corp_creators: {to: work.author, type: Organization}
  corp_creators.name: {like: corp_creators}
  editors: [{to: book.editor, when: [chapter, conference paper, poster, reference entry]}, editor]
  contributors: work.contributor
  contributors.*: work.contributor
  contributors.AUT: work.author
  contributors.EDT: {like: editors}
  contributors.TRL: work.translator
  contributors.ILL: work.illustrator
  contributors.THS: work.advisor
  contributors.DGS: work.advisor
  contributors.PHT: work.photographer
  contributors.CMP: work.composer
  contributors.COM: work.compiler
  contributors.DRT: work.director
  contributors.PRF: work.performer
  contributors.REV: work.reviewer
  contributors.IVR: work.interviewer
  contributors.IVE: work.interviewee
  contributors.FND: funder
  thesis_advisor: work.advisor
  supervisors: work.advisor
  thesis_committee: {to: [work.committee-member, work.advisor]}
  conductors: work.conductor
  lyricists: work.lyricist
  exhibitors: work.contributor
  producers: producer
  patent_applicant: patentee
  publisher:  # Citation indexes append the publisher's street and telephone.
    - {to: publisher, type: Organization, match: '^([^:]{1,200}?)(?::.*\b(?:fax|tel|phone|internet):|, \d+ [a-z]+ \w+,)'}
    - {to: publisher, type: Organization}
  place_of_pub: place-of-publication
  institution:
    - {to: degree-grantor, type: Organization, when: thesis}
    - {to: work.issuing-body, type: Organization}
  department: {to: work.contributor, class: department}
  thesis_name: degree
  thesis_degree: degree
  funders: {to: funder, type: Organization}
  funders.agency: {like: funders}

  # Dates. datestamp is the date of deposit.
  date: date-of-publication
  date.*: date-of-publication
  date.submitted: [{to: date-of-publication, when: thesis}, unmapped]
  date.accepted: {like: date.submitted}
  date.deposited: ignore
  dates.published: {to: date-of-publication, fallback: true}
  dates.published_online: {to: date-of-publication, fallback: true}

  # Subjects. Subjects are the ids of the repository's tree, by default Library of Congress classes.
  abstract: abstract
  keywords: work.keyword
  subjects: [{to: classification, match: '^(?-i:[A-Z]{1,3}|[a-z]+|\S*[\d_]\S*)$'}, work.keyword]
  language: work.language
  note: [{to: private, match: embargo}, note]
  rights: [{to: private, match: embargo}, copyright]
  full_text_status: [{to: access, values: {public: open access, restricted: restricted access, none: ignore}}, unmapped]

  # Identifiers
  doi: doi
  id_number: [doi, identifier]
  uri: [url, unmapped]
  official_url: [{to: doi, match: 'doi\.org/'}, url]
  isbn: [{to: book.isbn, when: [chapter, conference paper, poster, reference entry]}, isbn]
  issn: [{to: journal.issn, when: [journal paper, journal issue]}, series.issn]

  # Host item (journal, book or series)
  publication:
    - {to: series.title, when: [Book, chapter, conference paper, poster, report, thesis, working paper]}
    - journal.title
  book_title:
    - {to: ignore, match: '^titolo volume non avvalorato$'}  # Italian research systems' "no title given"
    - {to: unmapped, when: Book}
    - book.title
  series: series.title
  volume: volume
  number: number
  edition: edition
  pagerange: pages
  article_number: {to: pages, fallback: true}
  pages: extent
  event_title: conference.name
  event_type: [{to: conference.class, values: {other: ignore}}, unmapped]
  event_location: conference.venue
  event_dates: [conference.start, unmapped]

  # Never loaded
  suggestions: private
  "*email*": private
  "*embargo*": private
  "*contact*": private
  creators_id: private
  editors_id: private
  contributors_id: private
  userid: private
  documents.*: ignore
  fileinfo: ignore
  dir: ignore
  datestamp: ignore
  lastmod: ignore
  status_changed: ignore
  rev_number: ignore
  eprint_status: ignore
  metadata_visibility: ignore
  item_issues*: ignore
  edit_lock*: ignore
