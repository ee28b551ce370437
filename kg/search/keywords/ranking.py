"""Chooses the entities that are shown as hits, and puts them in order."""

import math
from collections import Counter, defaultdict

from kg.search.keywords.scoring import Match, Scorer
from kg.store.reads.views.entities import unordered_links
from kg.store.reads.views.keyword_search import types_of
from kg.store.session import Session

_ADAPTATION_WEIGHT = 0.85
_POPULARITY_WEIGHT = 0.03
_PRECISION = math.pi * 1e6
"""Irrational, so that a round score such as 1.0 does not lie on a boundary."""


class Ranking:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.works: dict[int, tuple[int, ...]] = defaultdict(tuple)
        """The Works of each Product that has been seen."""
        self._types: dict[int, int] = {}

    def score(self, ids: set[int], scorer: Scorer, min_clauses: int) -> dict[int, Match]:
        """Score the candidates that can be shown. A Work is scored only if none of its Products matches."""
        ids = self._shown(ids)
        works = {work for id_ in ids for work in self.works[id_]} & ids
        matches = scorer.score(ids - works, min_clauses)
        return matches | scorer.score(works.difference(*(self.works[id_] for id_ in matches)), min_clauses)

    def order(self, matches: dict[int, Match]) -> list[int]:
        """Exact names first, and then by score. A Work with many editions rises, and an adaptation falls."""
        shown = self._shown(set(matches))
        editions = Counter(work for id_ in shown for work in self.works[id_])
        shown -= editions.keys()
        linked = Counter(target for id_ in shown for target in matches[id_].targets)
        adaptations = {id_ for id_, _ in unordered_links(self.session, shown.union(editions), "based-on")}

        # An edition counts as its best-known Work, and is an adaptation if one of its Works is.
        adaptations.update(id_ for id_ in shown if not adaptations.isdisjoint(self.works[id_]))
        popularity = {id_: count for id_, count in linked.items() if count > 1}
        for id_ in shown:
            for work in self.works[id_]:
                if editions[work] > popularity.get(id_, 1):
                    popularity[id_] = editions[work]

        def key(id_: int) -> tuple[float, ...]:
            match, is_adaptation, count = matches[id_], id_ in adaptations, popularity.get(id_, 1)
            score = match.score * (1 + _POPULARITY_WEIGHT * math.log(count)) * _ADAPTATION_WEIGHT**is_adaptation
            # The databases give rows in different orders, so sums can differ in their last digits.
            score = int(score * _PRECISION)
            return (-match.exactness, is_adaptation, -count, -score, id_) if match.exactness else (0, -score, id_)

        return sorted(shown, key=key)

    def _shown(self, ids: set[int]) -> set[int]:
        """Those that are neither copies nor concepts. Their types and Works are noted."""
        types = types_of(self.session, ids - self._types.keys())
        self._types |= types
        products = self.session.metadata.subtype_ids("Product")
        new_products = [id_ for id_, type_ in types.items() if type_ in products]
        for product, work in unordered_links(self.session, new_products, "manifestation-of"):
            self.works[product] += (work,)
        hidden = self.session.metadata.subtype_ids("Item", "Concept")
        return {id_ for id_ in ids if self._types[id_] not in hidden}
