"""Tables of integers that are held as arrays during a run, and stored in compressed pages between runs."""

import msgspec
import numpy as np
import zstandard

from kg.identity.matching.state.arrays import Ids, Index, Mask, RowCollector, Rows, among, differences, union
from kg.store.identity import match_state
from kg.store.session import Session

INDEX_BITS = 20
"""An occurrence's id is its record's id, followed by this many bits for its position among the record's parts."""
_PAGE_BITS = INDEX_BITS + 10

Texts = tuple[str, ...]

_decode_page = msgspec.msgpack.Decoder(tuple[bytes, list[Texts]]).decode


class Dictionary:
    """Numbers tuples of texts, such as the reasons for a match, so that a table can hold them."""

    def __init__(self) -> None:
        self._numbers: dict[Texts, int] = {}
        self.values: list[Texts] = []

    def number(self, value: Texts) -> int:
        number = self._numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number

    def adopt(self, rows: Rows, values: list[Texts]) -> Rows:
        """Renumber the last column of rows that were numbered by another dictionary, which had these values."""
        if values:
            known = self._numbers.get
            rows[:, -1] = np.array([known(value) or self.number(value) for value in values])[rows[:, -1]]
        return rows


class Table:
    """The first column is the id of an occurrence or a match record, and decides the page. The rows have no order.

    With a `dictionary`, the last column holds its numbers.
    """

    def __init__(self, session: Session, name: str, width: int, dictionary: Dictionary | None = None) -> None:
        self._session, self.name, self.width, self._dictionary = session, name, width, dictionary
        self.has_texts = dictionary is not None
        self._indexes: dict[int, Index] = {}
        stored = RowCollector()
        for page in match_state.read_pages(session, name):
            stored.add(self._decode(page))
        self.rows = stored.rows(width)
        self.previous = self.rows
        """The rows as the last run left them."""
        self.removed = self.added = self.rows[:0]
        """The rows that the last replacement removed and added."""

    @property
    def changed(self) -> Rows:
        return np.concatenate([self.removed, self.added]) if len(self.removed) else self.added

    def find(self, ids: Rows, column: int = 0) -> Rows:
        if column not in self._indexes:
            self._indexes[column] = Index(self.rows, column)
        return self._indexes[column].find(ids)

    def replace(self, ids: Ids | None, rows: Rows, column: int = 0) -> "Table":
        """Replace the rows that have one of the ids in the column, or all rows."""
        return self.replace_where(
            np.ones(len(self.rows), bool) if ids is None else among(self.rows[:, column], ids), rows
        )

    def replace_where(self, replaced: Mask, rows: Rows) -> "Table":
        """Replace some rows, and store the pages that this changes."""
        self.removed, self.added = differences(self.rows[replaced], rows)
        if len(self.removed) or len(self.added):
            self.rows = rows if replaced.all() else np.concatenate([self.rows.compress(~replaced, axis=0), rows])
            self._indexes = {}
            self._store(union(self.changed[:, 0] >> _PAGE_BITS))
        return self

    def _store(self, pages: Ids) -> None:
        page_of = (self.rows[:, 0] >> _PAGE_BITS).astype(np.int32)
        order = page_of.argsort(kind="stable")
        starts, ends = page_of[order].searchsorted(np.array([pages, pages + 1], np.int32)).tolist()
        encoded = {
            page: self._encode(self.rows[order[start:end]])
            for page, start, end in zip(pages.tolist(), starts, ends, strict=True)
        }
        match_state.write_pages(self._session, self.name, encoded)

    def _encode(self, rows: Rows) -> bytes:
        """Each value is XORed with the one above it, and like bytes are put together, which gives runs of zeros."""
        if not len(rows):
            return b""
        rows, values = rows[rows[:, 0].argsort(kind="stable")], []
        if self._dictionary:
            numbers, rows[:, -1] = np.unique(rows[:, -1], return_inverse=True)
            values = [self._dictionary.values[number] for number in numbers.tolist()]
        rows[1:] ^= rows[:-1]
        return zstandard.compress(msgspec.msgpack.encode((rows.astype("<i8").view(np.uint8).T.tobytes(), values)), 1)

    def _decode(self, page: bytes) -> Rows:
        content, values = _decode_page(zstandard.decompress(page))
        rows = np.frombuffer(content, np.uint8).reshape(self.width * 8, -1).T.copy().view("<i8")
        rows = np.bitwise_xor.accumulate(rows)
        return self._dictionary.adopt(rows, values) if self._dictionary else rows
