"""Looks up the words of a search in the vocabulary, and reads their postings from the word index when needed."""

import math
import re
from functools import cached_property

from kg.model.values.dates import parse_date
from kg.search.keywords.fields import link_fields
from kg.search.keywords.parser import Word
from kg.search.keywords.stemming import DEFAULT_LANGUAGE, Stemmers
from kg.store.reads.views import keyword_search
from kg.store.reads.views.keyword_search import LinkRow
from kg.store.session import Session

_YEAR = re.compile(r"(?:1\d|20)\d\d")


class Term:
    """A word of the search, with all that can match it."""

    def __init__(self, session: Session, word: Word, stemmers: Stemmers) -> None:
        self._session, self._stemmers = session, stemmers
        self.word = text = word.text
        self.forms: dict[str, set[str] | None]
        """The indexed words that match, each with the languages in which it does, or None if it always does."""
        if text.endswith("*"):
            counts = keyword_search.words_with_prefix(session, text[:-1])
            self.forms = dict.fromkeys(counts)
        else:
            counts, inflected = stemmers.forms(text, inflect=not word.quoted)
            self.forms = {form: inflected.get(form) for form in counts}
        self.dated: set[int] = set()
        """If the word is a year, the documents of that year."""
        if _YEAR.fullmatch(text) and not word.quoted:
            year = parse_date(text)
            self.dated.update(keyword_search.documents_dated(session, year.earliest, year.latest))
        self.persons: dict[int, float] = {}
        """The persons whose given name it matches through an initial, each with the weight of that match."""
        self._counts = counts.values()
        self.is_read = False
        """Whether the postings have been read."""
        self.links: list[LinkRow] | None = None
        """The links from documents to its postings and persons, once `follow_links` has read them."""

    @property
    def size(self) -> int:
        """The greatest number of entities that can have the term themselves."""
        return sum(self._counts) + len(self.dated) + len(self.persons)

    @cached_property
    def idf(self) -> float:
        """The inverse document frequency of the commonest form. It counts Works and persons too, so it is smoothed."""
        total = keyword_search.count_of_types(self._session, self._session.metadata.subtype_ids("Product"))
        return math.log(1 + (total + 1) / (max(0, *self._counts, len(self.dated), len(self.persons)) + 0.5))

    @cached_property
    def postings(self) -> set[int]:
        """The entities that have one of the forms in some text, which may be one that is not searched."""
        self.is_read = True
        return self._with_forms([self.word] if self.word.endswith("*") else list(self.forms))

    def follow_links(self) -> list[LinkRow]:
        if self.links is None:
            self._drop_other_languages()
            properties = tuple(link_fields(self._session.metadata))
            self.links = keyword_search.links_to(self._session, self.postings.union(self.persons), properties)
        return self.links

    def _drop_other_languages(self) -> None:
        """Drop the postings that have only forms of languages that they are not in. Scoring them would cost more."""
        foreign = {form: codes for form, codes in self.forms.items() if codes and DEFAULT_LANGUAGE not in codes}
        if foreign:
            sure = self._with_forms([form for form in self.forms if form not in foreign])
            codes = set[str]().union(*foreign.values())
            concepts = [id_ for id_, code in self._stemmers.languages.items() if code in codes]
            doubtful = self._with_forms(list(foreign)) - sure
            self.postings = sure | keyword_search.in_languages(self._session, doubtful, concepts, codes)
            self.is_read = True

    def _with_forms(self, forms: list[str]) -> set[int]:
        return set[int]().union(*(keyword_search.entities_with_word(self._session, form) for form in forms))


class Terms(dict[Word, Term]):
    """The terms of one search. Each is looked up when it is first needed."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.stemmers = Stemmers(session)

    def __missing__(self, word: Word) -> Term:
        term = self[word] = Term(self.session, word, self.stemmers)
        return term
