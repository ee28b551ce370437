"""Makes catalogues for tests, and reads them back whole."""

import json
import shutil
from itertools import count

from kg import Graph
from kg.graph_access import for_reading


class Catalogues:
    """New databases of one kind. An empty catalogue is copied, which is much faster than creating it."""

    def __init__(self, folder, server=None):
        self.folder, self.server = folder, server
        self._numbers = count(1)
        self._templates = {}

    def location(self):
        """Where there is no catalogue yet."""
        if self.server:
            return self.server.url(self.server.new_database())
        return str(self.folder / f"test{next(self._numbers)}.db")

    def empty(self, fused=False):
        """The location of a new, empty catalogue."""
        if fused not in self._templates:
            self._templates[fused] = self.location()
            with Graph(self._templates[fused]) as graph:
                graph.init(fused=fused)
        if self.server:
            return self.server.url(self.server.new_database(self._templates[fused].rpartition("/")[2]))
        return str(shutil.copy(self._templates[fused], self.location()))


def write_lines(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records), encoding="utf-8")
    return path


def load(graph, folder, records, source="test", **options):
    """Load native records."""
    return graph.load(write_lines(folder / f"{source}.jsonl", records), source=source, format="jsonl", **options)


def names(graph, query, **options):
    """The sorted names of a query's results."""
    return sorted(row.name for row in graph.query(query, **options))


def dump(graph):
    """Every row that a rebuild writes, with its ids."""
    tables = (
        "descriptions",
        "mentions",
        "keys",
        "entities",
        "links",
        "closure",
        "texts",
        "dates",
        "numbers",
        "waiting",
    )
    with for_reading(graph).reading() as session:
        return {table: set(session.rows(f"SELECT * FROM {table}")) for table in tables}


def schema(graph):
    """The tables and indexes of a SQLite catalogue."""
    with for_reading(graph).reading() as session:
        return set(session.rows("SELECT name, sql FROM sqlite_master"))


def shape(graph):
    """The graph with each entity known by its descriptions' labels, for comparing catalogues whose ids differ."""
    rows = dump(graph)
    with for_reading(graph).reading() as session:
        known = {0: "fused", **session.metadata.concept_names}
    for _, label, _, entity, _, _ in sorted(rows["descriptions"], key=lambda row: row[1]):
        known[entity] = (*known.get(entity, ()), label)
    ids = {"entities": 3, "links": 3, "closure": 3, "texts": 2, "dates": 2, "numbers": 2}
    return {table: {(*(known[id_] for id_ in row[:n]), *row[n:]) for row in rows[table]} for table, n in ids.items()}


def state(graph):
    """Everything that undoing a load must restore."""
    with for_reading(graph).reading() as session:
        more = {table: set(session.rows(f"SELECT * FROM {table}")) for table in ("records", "redirects", "inferences")}
    return dump(graph) | more | {"sources": [(each.name, each.origin) for each in graph.sources()]}
