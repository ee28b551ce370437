# What questions can mean, in any language. A language's own file gives the wording. See docs/questions.md.

# Kinds of thing that are not simply a class. Each has the type of its members, and a query.
kinds:
  document: {Product: type = Product and not copy-of}
  thesis: {Publication: type = Publication and (class = thesis or advisor or degree)}
  translation: {Publication: type = Publication and manifestation-of.translation}
  e-book: {Book: type = Book and format = "online resource"}

# Adjectives and fixed phrases, as a query for each type that they apply to.
conditions:
  earliest: {Product: start is lowest, Event: start is lowest}
  latest: {Product: start is highest, Event: start is highest}
  oldest: {Entity: start is lowest}
  youngest: {Entity: start is highest}
  longest: {Location: length is highest}
  shortest: {Location: length is lowest}
  highest: {Location: altitude is highest}
  lowest: {Location: altitude is lowest}
  largest: {Location: area is highest}
  smallest: {Location: area is lowest}
  most populous: {Location: population is highest}
  least populous: {Location: population is lowest}
  juvenile: {Product: audience = juvenile, Work: audience = juvenile}
  open access: {Product: access ~ open}
  online: {Product: format = "online resource"}
  translated: {Product: manifestation-of.translation, Work: translation}
  illustrated: {Product: (illustrator or ^part-of.class = illustration or manifestation-of.class = illustration)}
  single author: {Product: count(author) = 1}
  several authors: {Product: count(author) > 1}
  dead: {Person: date-of-death}

# Relations that are not simply a property, as paths from each type. Any one of a type's paths may hold. `to` narrows
# the types that they lead to.
relations:
  date: {Product: start, Work: [start, ^manifestation-of.start], Event: start}
  date of writing: {Product: [start, manifestation-of.start], Work: [start, ^manifestation-of.start]}
  container: {Product: [part-of, conference], to: [Collection, Book, Event]}
  contents: {Product: ^part-of, Location: ^part-of, Organization: ^part-of, to: [Work, Product, Location, Organization]}
  language of writing: {Work: language, Product: language}
  embodied work: {Product: manifestation-of}
  whole: {Location: part-of, Organization: [part-of, seat], to: [Location, Organization]}
  larger work: {Work: part-of, to: Work}
  original language: {Product: manifestation-of.translation.language, Work: translation.language}
  language of translation: {Work: ^translation.language}
  documented: {Product: [subject, ^used], Work: subject}
  related subject: {Product: [subject, subject.derivative-work, subject.contributor]}
  performed creator: {Event: performed.creator}
  performed work: {Event: performed.part-of*, to: Work}
  recorded work: {Product: recording-of.performed.part-of*, to: Work}
  recorded performer: {Product: [performer, recording-of.performed-by]}
  creator's nationality: {Product: creator.nationality, Work: creator.nationality}
  creator's affiliation:
    {Product: [creator.affiliation, author-affiliation], Work: [creator.affiliation, author-affiliation]}
  student: {Person: ^advisor.creator}
  holder: {Item: held-by, Product: ^copy-of.held-by}
  output: {Agent: ^creator}
  published output: {Agent: ^publisher}

# Classes, with their narrower ones, that a slot of this name stands for.
groups:
  # "A biography of X" is about X, whereas "the novels of X" are by X.
  depiction: [biography, descriptive work, study, bibliography, image, map, visual work, documentary]
  # "In which country" asks for what contains the place that a record names.
  area: [continent, country, region]

# The constructions, by the category of the phrase that they make. Each has an expression over its slots, in the
# functions of kg/search/questions/, and may have a cost. The reading with the lowest total cost wins.
# A pattern that stands here holds in every language.
constructions:
  question:
    statement: {means: stated(things), pattern: <things>}
    request: requested(things)
    padded: requested(question)
    continued: {means: 'narrowed(question, condition)', pattern: <question> <condition>, cost: 0.1}
    how many: counted(things)
    what: requested(restrict(kind("document"), condition))
    who: {means: 'requested(restrict(kind("person"), condition))', cost: 0.1}
    who did: requested(values(verb, things))
    who did it how: requested(values(verb, restrict(things, condition)))
    whether: requested(restrict(things, link(verb, object)))
    whether so: {means: 'requested(restrict(things, condition))', cost: 0.1}
    whom: requested(values(relation("creator"), restrict(kind("document"), link(verb, object))))
    whose things: requested(values(relation("creator"), restrict(noun, link(verb, object))))
    with whom: requested(co_authors(name))
    where: requested(places(state, things))
    when: requested(restrict(things, having(state, "date")))
    when first: requested(restrict(things, condition("earliest")))
    where first: requested(places(state, restrict(things, condition("earliest"))))
    how much: requested(restrict(things, present(measure)))
    attribute of: requested(restrict(things, present(attribute)))
    subjects of: requested(values(relation("subject"), things))
    subjects by: requested(values(relation("subject"), restrict(kind("document"), link(verb, object))))
    pictures of: requested(restrict(kind("image"), link(relation("depicts"), object)))
  noun:
    kind: {means: kind, pattern: <kind>}
    genre: {means: genre(words), pattern: <words>, cost: 0.9}
    role: {means: values(role), pattern: <role>, cost: 0.05}
    role of: values(role, things)
    derived: {means: 'holders(derived, present(derived))', pattern: <derived>, cost: 0.3}
    derived from: {means: 'holders(derived, link(derived, object))', cost: -0.15}
    qualified and derived from: {means: 'qualify(holders(derived, link(derived, object)), adjective)', cost: -0.15}
    editions of: {means: editions(things), cost: -0.3}
    editions of an author: {means: editions(works_by(name)), cost: -0.3}
    numbered edition of: {means: 'restrict(editions(things), edition(ordinal))', cost: -0.3}
    copies of: {means: copies(things), cost: -0.3}
    depiction of: {means: 'restrict(depiction, about(object))', cost: -0.2}
    depiction of topic: {means: 'restrict(depiction, topic)', cost: -0.25}
    documentation of: {means: 'restrict(kind("document"), about(object))', cost: -0.1}
    co-authors of: {means: co_authors(name), cost: -0.3}
    top few: qualify(noun, top(number, quality))
    qualified: qualify(noun, adjective)
    compound by name: {means: 'restrict(noun, compound(name))', cost: 0.3}
    compound by topic: {means: 'restrict(noun, topic)', cost: 0.35}
    dated: restrict(noun, link(relation("date, date-of-birth"), time))
    either kind: union(noun, noun2)
    unknown words before: {means: 'restrict(noun, unknown(words))', pattern: <words> <noun>}
  things:
    noun: {means: noun, pattern: <noun>}
    determined: noun
    possessed: restrict(noun, link(relation("creator, contributor, whole"), object))
    titled work: {means: title, pattern: <title>, cost: 0.05}
    titled edition: {means: manifested(title), pattern: <title>}
    named: {means: name, pattern: <name>}
    author for the works: {means: as_works(name), pattern: <name>, cost: 0.15}
    kind and name: same(kind, name)
    performing: restrict(kind("performance"), both(link(relation("performed-by"), name), compound(name2)))
    modified: {means: 'restrict(things, condition)', pattern: <things> <condition>}
    also modified: restrict(things, condition)
    reached: restrict(noun, inverse(state, things))
    reached how: restrict(noun, inverse(state, restrict(things, condition)))
    reached in: restrict(noun, inverse(relation("language, container, whole"), things))
    reached area: restrict(area, contains(inverse(state, things)))
    reached by an author: >-
      restrict(noun, inverse(relation("container, place-of-publication, language"), restrict(kind("document"), link(verb, object))))
    reached by an author's things: >-
      restrict(noun, inverse(relation("container, place-of-publication, language"), restrict(noun2, link(verb, object))))
    reached by translation: restrict(noun, inverse(relation("language"), restrict(things, condition("translated"))))
    reached by translation how: >-
      restrict(noun, inverse(relation("language"), restrict(things, both(condition("translated"), condition))))
  title:
    title: {means: work(words), pattern: <words>}
    text of: title
    title and kind: same(kind, title)
    title and creator: {means: 'restrict(title, link(relation("creator"), name))', cost: -0.3}
  name:
    name: {means: named(words), pattern: <words>}
  topic:
    topic: {means: topic(words), pattern: <words>}
    heading: {means: topic(heading), pattern: <heading>, cost: -0.1}
    topic in context: {means: 'both(topic, topic2)', cost: -0.1}
    either topic: either(topic, topic2)
    determined topic: topic
  object:
    things as object: {means: things, pattern: <things>}
    value as object: {means: value, pattern: <value>}
    language as object: {means: language, pattern: <language>}
    words as object: {means: words, pattern: <words>}
    place as object: {means: place, pattern: <place>, cost: 0.25}
    language named: language
    either object: pair("or", object, object2)
    both objects: pair("and", object, object2)
    one object but not another: pair("not", object, object2)
    listed objects: pair("", object, object2)
  adjective:
    quality: {means: quality, pattern: <quality>}
    value adjective: {means: has_value(value), pattern: <value>}
    language adjective: {means: 'link(relation("language, original language"), language)', pattern: <language>}
    nationality adjective:
      means: link(relation("nationality, whole, seat, venue"), nationality)
      pattern: <nationality>
    nationality of creator:
      means: link(relation("creator's nationality, place-of-publication"), nationality)
      pattern: <nationality>
      cost: 0.7
    in a language: link(relation("language"), language)
    either adjective: either(adjective, adjective2)
    negated adjective: negate(adjective)
  condition:
    preposition: {means: 'link(preposition, object)', pattern: <preposition> <object>}
    about topic: topic
    about thing: about(object)
    related to: link(relation("related subject"), object)
    done by: link(verb, object)
    done to their documents by:
      means: inverse(relation("creator"), restrict(kind("document"), link(verb, object)))
      cost: 0.15
    did: inverse(verb, things)
    did something: {means: done(activity), pattern: <activity>, cost: 0.05}
    did how many: count(reverse(verb), comparison, things)
    did most: count(reverse(verb), most(), things)
    did how many times: count(reverse(verb), comparison, kind("document"))
    did it most: count(reverse(verb), most(), kind("document"))
    unknown words: {means: unknown(words), pattern: <words>}
    worked with: is_a(co_authors(name))
    did to both: both(inverse(verb, things), inverse(verb, things2))
    did both: both(inverse(verb, things), inverse(verb2, things))
    done both by: both(link(verb, object), link(verb2, object))
    done either by: either(link(verb, object), link(verb2, object))
    done how by: {means: 'both(condition, link(verb, object))', cost: -0.05}
    state in: link(state, object)
    state outside: both(having(state, "relation"), negate(link(state, object)))
    state when: link(state, time)
    state in and when: both(link(state, object), link(state, time))
    when it was: {means: 'link(relation("date"), time)', cost: 0.05}
    translated into: both(condition("translated"), link(relation("language"), object))
    has been translated into: {means: 'link(relation("language of translation"), object)', cost: -0.1}
    translated how: both(condition("translated"), condition)
    with value: link(property, object)
    by its term: {means: "link(term, object)", pattern: <term> <object>, cost: 0.2}
    by its term when: {means: "link(term, time)", pattern: <term> <time>, cost: 0.2}
    whose: link(property, described(property, condition))
    with date: link(property, time)
    with amount: link(property, comparison)
    with property: present(property)
    without property: negate(present(property))
    with highest: extreme(property, "highest")
    with lowest: extreme(property, "lowest")
    with how many values: count(property, comparison)
    with most values: count(property, most())
    with how many: count(relation("output, published output, contents"), comparison, things)
    with most: count(relation("output, published output, contents"), most(), things)
    with an author from: {means: 'link(relation("creator''s affiliation, creator''s nationality"), object)', cost: -0.1}
    with things: link(relation("output, published output, contents, embodied work, creator, contributor"), things)
    without things: negate(link(relation("output, published output, contents, embodied work, creator, contributor"), things))
    measured: link(measure, comparison)
    greater than: link(greater, compare(">", amount))
    greater than another: link(greater, compare(">", amount_of(greater, things)))
    smaller than another: link(smaller, compare("<", amount_of(smaller, things)))
    smaller than: link(smaller, compare("<", amount))
    with words: search(property, words)
    mentioning: mention(words)
    predicate: adjective
    trailing quality: {means: quality, cost: -0.02}
    is a: {means: is_a(things), cost: 0.2}
    relative: condition
    after a participle: {means: condition, cost: 0.2}
    is no: {means: negate(is_a(things)), cost: 0.2}
    is not: {means: negate(adjective), cost: 0.1}
    neither: both(negate(condition), negate(condition2))
    negated: negate(condition)
    except a title: negate(link(relation("embodied work"), title))
    either condition: {means: 'either(condition, condition2)', cost: 0.05}
  activity:
    activity with a condition: activity(verb, restrict(kind("document"), condition))
    activity on a name: {means: 'activity(verb, as_works(name))', cost: 0.1}
    longer activity: {means: 'extend(activity, condition)', pattern: <activity> <condition>}
  comparison:
    exactly: compare("=", amount)
    more than: compare(">", amount)
    less than: compare("<", amount)
    at least: compare(">=", amount)
    at most: compare("<=", amount)
    amount between: between(amount, amount2)
  amount:
    number: {means: amount(number), pattern: <number>}
    measure: {means: 'amount(number, unit)', pattern: <number> <unit>}
    millions: amount(number, "", "1000000")
    thousands: amount(number, "", "1000")
  time:
    during: during(period)
    before: {means: 'bound("<", period)', cost: -0.1}
    after: bound(">", period)
    since: bound(">=", period)
    until: bound("<=", period)
    either time: pair("or", time, during(period))
  period:
    year: {means: years(year), pattern: <year>}
    era: {means: era, pattern: <era>}
    before Christ: before_christ(number)
    decade: decade(number)
    century: century(ordinal)
    day: day(year, month, number)
    numeric day: {means: 'day(year, number, number2)', pattern: <year> <number> <number2>}
    month: day(year, month)
    range: span(period, period2)
    short range: short_span(year, number)
    early: part(period, "0")
    middle: part(period, "1")
    late: part(period, "2")
    recently: recent("5")
    last years: recent(number)
    last decade: recent("10")
    this year: recent("0")
    last year: last_year()
  ordinal:
    numbered: number
