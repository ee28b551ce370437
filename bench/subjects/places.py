"""LGL: toponyms in local news, from raw text, with the built-in gazetteer.

A mention is right if it has exactly a gold toponym's characters, and is that GeoNames place or within 161 km of it.
One on a toponym that the gold leaves unlinked counts as wrong.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from bench.subjects.common import DEVELOPMENT, WHOLE, Bench, Scores, split_of
from kg import Graph
from kg.linking.disambiguation.coherence import distance_km

NEAR_KM = 161


class Place(NamedTuple):
    name: str
    geonames: str
    position: tuple[float, float] | None
    population: float = 0


def is_near(one: Place, other: Place) -> bool:
    return bool(one.position and other.position and distance_km(one.position, other.position) <= NEAR_KM)


def is_correct(one: Place, other: Place) -> bool:
    """The gazetteer derives a country's position from its towns, which may be far from where GeoNames puts it."""
    return one.geonames == other.geonames or is_near(one, other)


def articles(bench: Bench) -> Iterator[tuple[str, str, dict[tuple[int, int], Place]]]:
    for article in etree.parse(bench.data / "gold/places/lgl.xml").iter("article"):
        gold = {
            (int(toponym.findtext("start")), int(toponym.findtext("end"))): Place(
                tag.findtext("name"), tag.get("geonameid"), (float(tag.findtext("lat")), float(tag.findtext("lon")))
            )
            for toponym in article.iter("toponym")
            if (tag := toponym.find("gaztag")) is not None
        }
        # Articles of one newspaper share their places, so they stay on one side of the split.
        yield split_of(article.findtext("feedid")), article.findtext("text"), gold


def gazetteer(graph: Graph) -> tuple[dict[int, Place], dict[str, list[Place]], dict[str, list[Place]]]:
    """The gazetteer's places by id, by preferred name, and by any name."""
    places, by_name, by_any_name = {}, defaultdict(list), defaultdict(list)
    paths = ["other-name", "geonames", "latitude", "longitude", "population"]
    for row in graph.query("type = Location", select=paths):
        position = (row["latitude"][0], row["longitude"][0]) if row["latitude"] else None
        place = places[row.id] = Place(row.name, "".join(row["geonames"]), position, sum(row["population"]))
        by_name[row.name].append(place)
        for name in (row.name, *row["other-name"]):
            by_any_name[name].append(place)
    return places, by_name, by_any_name


def longest_matches(text: str, names: dict[str, list[Place]]) -> dict[tuple[int, int], Place]:
    words, found, done = list(re.finditer(r"\w+", text)), {}, 0
    for at, first in enumerate(words):
        for end in (last.end() + dot for last in reversed(words[at : at + 6]) for dot in (1, 0)):
            if first.start() >= done and (named := names.get(text[first.start() : end])):
                found[first.start(), end], done = max(named, key=lambda place: place.population), end
    return found


def measure(bench: Bench) -> None:
    scores, covered, wrong, missed = Scores(), Counter(), Counter(), Counter()
    with Graph(bench.gazetteer()) as graph:
        places, by_name, by_any_name = gazetteer(graph)
        ids = {place.geonames for place in places.values()}
        for part, text, gold in articles(bench):
            mentions = graph.annotate(text)
            found = {(each.start, each.end): places[each.id] for each in mentions if each.id in places}
            baselines = longest_matches(text, by_name), longest_matches(text, by_any_name)
            for system, predicted, judge in (
                ("longest match, largest population: main names", baselines[0], is_correct),
                ("longest match, largest population: all names", baselines[1], is_correct),
                ("annotate", found, is_correct),
                ("by distance alone: baseline, main names", baselines[0], is_near),
                ("by distance alone: annotate", found, is_near),
            ):
                correct = sum(span in gold and judge(place, gold[span]) for span, place in predicted.items())
                scores.count(system, (part, WHOLE), correct, len(predicted), len(gold))
            covered.update(place.geonames in ids for place in gold.values())
            if part == DEVELOPMENT:
                good = {span for span, place in found.items() if span in gold and is_correct(place, gold[span])}
                wrong.update(f"{text[a:b]}{'' if (a, b) in gold else '?'}" for a, b in found.keys() - good)
                missed.update(text[a:b] for a, b in gold.keys() - good if gold[a, b].geonames in ids)
    scores.print()
    print(f"  The gazetteer has the GeoNames id of {covered[True]:,} of {covered.total():,} linked toponyms.")
    bench.print_errors("Wrong (? is no gold toponym)", wrong)
    bench.print_errors("Missed", missed)
