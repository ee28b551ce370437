"""What the matchers of one run share."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from kg.identity.matching.state.graph import MatchGraph
from kg.identity.matching.state.tables import Table
from kg.parallel import Result, Workers


@dataclass
class Run:
    graph: MatchGraph
    workers: Workers
    min_size_for_workers: int
    """A step for fewer match records is done in this process."""
    stack: ExitStack
    """It closes the temporary files when the run ends."""
    compared: int = 0
    """How many blocks have been compared."""

    def table(self, name: str, width: int, *, has_texts: bool = False) -> Table:
        return Table(self.graph.session, name, width, self.graph.dictionary if has_texts else None)

    def map(self, size: int, function: Callable[..., Result], items: Iterable[Any], *shared: Any) -> Iterator[Result]:
        workers = self.workers if size >= self.min_size_for_workers else Workers()
        return workers.map(function, items, *shared, in_order=False)
