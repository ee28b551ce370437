"""Speed and memory of `efrbr link`: a full run, a run after 100 more records, and the fixed cost of a later run.

Each command runs in a process of its own, and all of its time counts: starting, indexing, learning and writing. The
processor time includes that of worker processes. With `--release DIR`, that checkout loads and links the same files.
"""

import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bench.subjects.common import Bench
from bench.subjects.countries import CIFOR
from bench.subjects.titles import rows

ROOT = Path(__file__).parents[2]
GENERATED_PAPERS = 30_000


class Cost(NamedTuple):
    seconds: float
    processor: float
    megabytes: int
    """The peak of the largest process."""
    output: str


def measure(bench: Bench) -> None:
    checkouts = {"this checkout": ROOT} | ({"the release": bench.release} if bench.release else {})
    more = bench.write("more", generated_papers(bench, 100, seed=2))
    one = bench.write("one", [{"type": "Paper", "title": "Zyzzyva"}])
    for name, loads in catalogues(bench):
        if bench.catalogues and name not in bench.catalogues:
            continue
        runs: dict[str, list[list[Cost]]] = {each: [] for each in checkouts}
        for _ in range(bench.runs):
            for label, checkout in checkouts.items():
                original = bench.scratch / f"speed-{name}-{label.split()[-1]}.db"
                runs[label].append(link_three_times(checkout, build(bench, checkout, original, loads), more, one))
        medians = {label: [sorted(each)[len(each) // 2] for each in zip(*runs[label], strict=True)] for label in runs}
        print(f"  {name}: {json.loads(medians['this checkout'][0].output)}")
        for label, (full, later, fixed) in medians.items():
            print(
                f"    {label}: {describe(full)}; after 100 more records {describe(later)}, which is "
                f"{later.seconds / full.seconds:.1%} ({later.processor / full.processor:.1%}), and "
                f"{json.loads(later.output)['read']:,} documents are annotated; after one more {describe(fixed)}"
            )
        if bench.release:
            (ours, *_), (theirs, *_) = medians.values()
            times = f"{theirs.seconds / ours.seconds:.1f} ({theirs.processor / ours.processor:.1f})"
            print(f"    A full run is {times} times as fast as the release's.")


def describe(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s ({cost.processor:.1f} s of processor time) and {cost.megabytes} MB"


def catalogues(bench: Bench) -> Iterator[tuple[str, list[list]]]:
    """The name of each catalogue, with the arguments of the loads that make it."""
    exports, gazetteer = bench.data / "exports", ["--builtin", "places"]
    vocabularies = [gazetteer, [exports / "skos/unesco-thesaurus.ttl"]]
    cifor = [bench.data / CIFOR, "--crosswalk", ROOT / "docs/examples/cifor.yaml"]
    repository = [*vocabularies, cifor, [exports / "oai-pmh/cornell-theses-dim.xml"]]
    yield "repository", repository
    marc = ("marc/uva-2000.mrc", "marcxml/conan-doyle-british-library.xml", "marcxml/thomas-mann.xml.gz")
    yield "library", [gazetteer, *([exports / each] for each in marc)]
    terms = (
        {"key": uri, "type": "Concept", "name": {"value": name, "lang": "en"}}
        for uri, name in rows(bench, "yso-en.tsv")
    )
    books = (
        {"key": key, "type": "Book", "title": title, "subject": [{"ref": f"yso:{u}"} for u in uris.split() if key % 5]}
        for key, (title, uris) in enumerate(rows(bench, "finna-en-titles.tsv"))
    )
    yield "titles", [[bench.write("yso", terms)], [bench.write("books", books)]]
    yield "large", [*repository, [bench.write("papers", generated_papers(bench, GENERATED_PAPERS, seed=1))]]


def generated_papers(bench: Bench, count: int, seed: int) -> Iterator[dict]:
    """Papers made of the halves of CIFOR's titles, the sentences of its abstracts, its keywords and its surnames."""
    with (bench.data / CIFOR).open(encoding="utf-8-sig", newline="") as file:
        real = [row for row in csv.DictReader(file) if row["dc.description.abstract"]]
    sentences = [each for row in real for each in re.split(r"(?<=\.) (?=[A-Z])", row["dc.description.abstract"])]
    surnames = sorted({name for row in real for name in re.findall(r"([A-Z][a-z]+),", row["dc.contributor.author"])})
    rng = random.Random(seed)
    for key in range(count):
        one, other = rng.sample(real, 2)
        title = " ".join([*one["dc.title"].split()[:6], *other["dc.title"].split()[-6:]])
        work = {
            "type": "LiteraryWork",
            "title": title,
            "author": [f"{rng.choice(surnames)}, {rng.choice('ABCDEFGHJKLMNPRST')}." for _ in range(3)],
            "keyword": [each.strip() for each in one["dc.subject"].split(";")[:5] if each.strip()],
        }
        abstract = " ".join(rng.sample(sentences, 8))
        yield {"key": key, "type": "Paper", "title": title, "abstract": abstract, "manifestation-of": work}


def build(bench: Bench, checkout: Path, database: Path, loads: list[list]) -> Path:
    """A copy of the catalogue, which is loaded on first use."""
    if not database.exists():
        unfinished = database.with_suffix(".unfinished")
        for arguments in loads:
            run(checkout, unfinished, "load", *arguments)
        unfinished.rename(database)
    # The first write to a catalogue that an older commit loaded may rebuild it, which is not linking's work.
    run(checkout, database, "load", bench.write("unrelated", [{"key": 1, "type": "Person", "name": "Zyzzyva, Zed"}]))
    copy = Path(shutil.copy(database, database.with_name("speed-copy.db")))
    # Otherwise the first commit would wait for the whole copy to reach the disk.
    os.sync()
    return copy


def link_three_times(checkout: Path, database: Path, *additions: Path) -> list[Cost]:
    costs = [run(checkout, database, "link", "--json")]
    for path in additions:
        run(checkout, database, "load", path)
        costs.append(run(checkout, database, "link", "--json"))
    return costs


def run(checkout: Path, database: Path, *arguments: object) -> Cost:
    command = [sys.executable, "-P", "-m", "kg", *map(str, arguments), "--db", database]
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=os.environ | {"PYTHONPATH": str(checkout)}
    ) as process:
        output = process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed: {output}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024, output)
