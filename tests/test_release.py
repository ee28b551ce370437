"""What a newcomer meets first: the wheel, and the examples of the README."""

import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from kg import Graph, demo

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_wheel_claims_one_name_and_works_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name.partition("/")[0].partition("-")[0] for name in wheel.namelist()} == {"kg", "efrbr"}
        assert {"kg/py.typed", "kg/web/static/builder.js", "kg/declared/migrations/env.py"} <= set(wheel.namelist())
        wheel.extractall(tmp_path / "site")
    script = "import kg.cli.main; print(kg.__file__); kg.cli.main.main()"
    command = [sys.executable, "-c", script, "demo", "--no-serve"]
    printed = subprocess.run(command, cwd=tmp_path / "site", check=True, capture_output=True, text=True).stdout
    assert printed.startswith(str(tmp_path.resolve()))
    assert "Le avventure di Huckleberry Finn" in printed


def test_the_first_examples_run(sqlite_graph, tmp_path, monkeypatch, capsys):
    demo.build(sqlite_graph)
    for name in ("efrbr.db", "efrbr-demo.db"):
        sqlite_graph.backup(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    for page in ("README.md", "docs/python.md"):
        [code] = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        exec(code)
        assert "Mark Twain" in capsys.readouterr().out
    queries = [shlex.split(line)[0] for line in re.findall(r"efrbr query (.*)", (ROOT / "README.md").read_text())]
    with Graph() as graph:
        assert [graph.query(query).count() for query in queries] == [0, 0]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.+)", prose(target), re.MULTILINE)
    return anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page))
    assert [link for link in links if not leads_somewhere(page, link)] == []
