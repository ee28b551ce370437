"""Senseval-2, Senseval-3 and SemEval-2007: the senses of nouns, with WordNet 3.0.

The usual protocol gives each system the nouns and their lemmas. `annotate` gets the raw text, and has to find them.
There are only nine texts, so the split is by lemma.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from bench.subjects.common import DEVELOPMENT, WHOLE, Bench, Scores, split_of
from kg import Graph
from kg.graph_access import for_reading
from kg.linking.candidates.candidate_reader import CandidateReader
from kg.linking.candidates.catalogue_index import CatalogueIndex
from kg.linking.candidates.surface_forms import whole_phrase
from kg.linking.disambiguation.word_senses import NOUN, NounOccurrence, SenseInventory
from kg.linking.text.tokenize import Passage, Tokens
from kg.parallel import Workers
from kg.store.reads.linking import text_values

SETS = ("senseval2", "senseval3", "semeval2007")


class Noun(NamedTuple):
    start: int
    end: int
    lemma: str
    keys: set[str]


def texts(bench: Bench) -> Iterator[tuple[str, str, list[Noun]]]:
    for name in SETS:
        lines = (bench.data / f"gold/wsd/{name}.gold.key.txt").read_text().splitlines()
        gold = {id_: set(keys) for id_, *keys in map(str.split, lines)}
        for element in etree.parse(bench.data / f"gold/wsd/{name}.data.xml").iter("text"):
            text, nouns = "", []
            for word in element.iter("wf", "instance"):
                if word.tag == "instance" and word.get("pos") == "NOUN":
                    nouns.append(Noun(len(text), len(text) + len(word.text), word.get("lemma"), gold[word.get("id")]))
                text += f"{word.text} "
            yield name, text, nouns


def first_senses(bench: Bench) -> dict[str, str]:
    """The sense key of the first synset that WordNet's index lists for each noun, read without efrbr's reader."""
    keys = {}
    for line in (bench.wordnet / "data.noun").read_text().splitlines():
        if not line.startswith(" "):
            offset, file, _, count, *rest = line.split()
            for word, id_ in reversed(list(zip(rest[: 2 * int(count, 16) : 2], rest[1::2], strict=False))):
                keys[word.lower(), offset] = f"{word.lower()}%1:{file}:{int(id_, 16):02d}::"
    entries = (line.split() for line in (bench.wordnet / "index.noun").read_text().splitlines() if line[0] != " ")
    return {entry[0]: keys[entry[0], entry[-int(entry[2])]] for entry in entries}


def disambiguate_nouns(sense_inventory: SenseInventory, text: str, nouns: list[Noun]) -> list[int]:
    """Choose the synset of each noun by the disambiguation that `annotate` uses."""
    wordnet, words = sense_inventory.wordnet("en"), Tokens(Passage("abstract", text, "en"))
    spans, occurrences = [words.char_span(at, at + 1) for at in range(words.length)], []
    for noun in nouns:
        inside = [at for at, (start, end) in enumerate(spans) if start < noun.end and end > noun.start]
        first, end = (inside[0], inside[-1] + 1) if inside else (0, 1)
        senses = [each for each in wordnet.senses.get(whole_phrase(noun.lemma)) if each.part_of_speech == NOUN]
        occurrences.append(NounOccurrence(0, first, end, senses))
    chosen = wordnet.disambiguate([each for each in occurrences if each.senses], [words])
    return [next(chosen)[0].entity.id if each.senses else 0 for each in occurrences]


def measure(bench: Bench) -> None:
    scores, first, wrong, missed = Scores(), first_senses(bench), Counter(), Counter()
    with Graph(bench.cached_catalogue("wordnet", lambda graph: graph.load(bench.wordnet))) as graph:
        with for_reading(graph).reading() as session:
            synsets, senses = CandidateReader(CatalogueIndex.build(session, Workers())).synsets(session)
            sense_inventory = SenseInventory(synsets, senses)
            rows = text_values(session, synsets, "wordnet")
            synset_of = {key: entity for entity, _, key in rows}
        for name, text, nouns in texts(bench):
            annotated = {(m.start, m.end): m.id for m in graph.annotate(text, "en")}
            for noun, predicted in zip(nouns, disambiguate_nouns(sense_inventory, text, nouns), strict=True):
                expected = {synset_of[key] for key in noun.keys}
                raw, first_sense = annotated.get((noun.start, noun.end)), synset_of[first[noun.lemma]]
                for system, answer in (
                    ("first sense, nouns given", first_sense),
                    ("efrbr, nouns given", predicted),
                    ("first sense, on the nouns that annotate found", raw and first_sense),
                    ("annotate, from raw text", raw),
                ):
                    scores.count(system, (split_of(noun.lemma), WHOLE, name), answer in expected, bool(answer), 1)
                if split_of(noun.lemma) == DEVELOPMENT:
                    wrong.update([noun.lemma] * (bool(raw) and raw not in expected and predicted in expected))
                    missed.update([" ".join(text[noun.start - 12 : noun.end + 12].split())] * (not raw))
    scores.print()
    bench.print_errors("Wrong from raw text only", wrong)
    bench.print_errors("Not found", missed)
