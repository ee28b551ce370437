"""Lays out the SVG diagram of an entity and its neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass

from kg.views.entities.neighbours import Neighbour

_ROW_HEIGHT = 54
_BOX_HEIGHT = 44
_LETTER_WIDTH = 7.9
"""A generous width for one letter of a name, since the server cannot measure the reader's font."""


@dataclass(frozen=True, slots=True)
class Box:
    x: int
    y: int
    width: int
    height: int = _BOX_HEIGHT

    @property
    def max_letters(self) -> int:
        return int((self.width - 20) / _LETTER_WIDTH)


@dataclass(frozen=True, slots=True)
class Spoke:
    neighbour: Neighbour
    box: Box
    curve: str
    """An SVG path from the centre to the box."""


@dataclass(frozen=True, slots=True)
class Diagram:
    width: int
    height: int
    centre: Box
    spokes: list[Spoke]


def wide_layout(neighbours: Sequence[Neighbour]) -> Diagram:
    """The entity between two columns."""
    rows = (len(neighbours) + 1) // 2
    height = rows * _ROW_HEIGHT
    centre = Box(350, (height - _BOX_HEIGHT) // 2, 200)
    spokes = []
    for column, x, near, far in ((neighbours[:rows], 629, 550, 629), (neighbours[rows:], 1, 350, 271)):
        top = (height - len(column) * _ROW_HEIGHT + _ROW_HEIGHT - _BOX_HEIGHT) // 2
        for row, neighbour in enumerate(column):
            box = Box(x, top + row * _ROW_HEIGHT, 270)
            bend, y = (near + far) // 2, box.y + _BOX_HEIGHT // 2
            spokes.append(Spoke(neighbour, box, f"M{near} {height // 2}C{bend} {height // 2} {bend} {y} {far} {y}"))
    return Diagram(900, height, centre, spokes)


def narrow_layout(neighbours: Sequence[Neighbour]) -> Diagram:
    """For a phone: the entity above one column."""
    boxes = [Box(48, row * _ROW_HEIGHT + 1, 291) for row in range(1, len(neighbours) + 1)]
    spokes = [
        Spoke(neighbour, box, f"M20 {_BOX_HEIGHT}V{box.y}Q20 {box.y + _BOX_HEIGHT // 2} 48 {box.y + _BOX_HEIGHT // 2}")
        for neighbour, box in zip(neighbours, boxes, strict=True)
    ]
    return Diagram(340, (len(neighbours) + 1) * _ROW_HEIGHT, Box(1, 1, 338), spokes)
