"""Puts into words what a load, `resolve`, `link` or a decision has done."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from kg import Decision, LoadReport, Problem
from kg.cli.output import SOME_REJECTED, format_count, print_json, print_message
from kg.graph import Graph
from kg.graph_access import take_snapshot

if TYPE_CHECKING:
    from kg import LinkReport, ResolveReport

_COUNTING_SECONDS = 600
_MAX_CAUSES = 20
_MAX_PLACES = 3


def print_load_report(
    report: LoadReport, *, as_json: bool, dry_run: bool = False, summary: str = "", advice: str = ""
) -> None:
    """Print the report, and exit with status 3 if anything was rejected or cut short."""
    for notice in report.notices:
        print_message(f"Notice: {notice}")
    _print_problems("Warning", report.warnings, report.warned)
    _print_problems("Rejected", report.rejects, report.rejected)
    if report.guessed:
        guesses = ", ".join(f"{name} as {destination}" for name, destination in report.guessed.items())
        print_message(f"Guessed from their names and values: {guesses}. A crosswalk or --no-guess overrules this.")
    if report.unmapped:
        print_message(_describe_unmapped(report))
    if as_json:
        print_json(report)
    elif summary:
        click.echo(summary)
    else:
        counts = ", ".join(
            f"{getattr(report, name):,} {name}" for name in ("loaded", "unchanged", "deleted", "rejected")
        )
        trial = " Nothing was written: this was a dry run." * dry_run
        click.echo(f"{', '.join(report.sources)}: {format_count(report.read, 'record')} read, {counts}.{trial}")
    if advice:
        print_message(advice)
    if report.rejected or report.breaks:
        raise click.exceptions.Exit(SOME_REJECTED)


def _describe_unmapped(report: LoadReport) -> str:
    """Name the fields that at least a tenth of the records have, and count the others."""
    by_use = Counter(report.unmapped).most_common()
    shown = [each for each in by_use if 10 * each[1] >= report.read][:_MAX_CAUSES] or by_use[:_MAX_PLACES]
    fields = ", ".join(f"{name} ({count:,})" for name, count in shown)
    if rest := len(by_use) - len(shown):
        fields += f", and {format_count(rest, 'rarer field')}"
    return f"Left out of the graph, since no crosswalk maps them: {fields}. `efrbr inspect FILE` drafts a crosswalk."


def describe_holdings(graph: Graph) -> str:
    from kg.views.browse.holdings import count_holdings

    with take_snapshot(graph, _COUNTING_SECONDS, primary=True) as snapshot:
        *others, last = [f"{count:,} {noun}" for count, noun in count_holdings(snapshot)] or ["no documents"]
    return f"The catalogue now has {', '.join(others)}{' and ' * bool(others)}{last}."


def describe_resolving(report: "ResolveReport") -> str:
    duplicates, namesakes = format_count(report.merged, "duplicate"), format_count(report.parted, "namesake")
    text = f"Merged {duplicates}, and told {namesakes} apart."
    if report.doubtful:
        text += (
            f" {format_count(report.doubtful, 'pair')} may be duplicates too; `efrbr resolve --doubtful` lists them."
        )
    return text


def describe_linking(report: "LinkReport") -> str:
    # `report.documents` counts a Work once however many editions it has, so it is not what the site calls documents.
    text = f"Found {format_count(report.subjects, 'subject')} in titles, keywords and abstracts."
    if report.removed or report.added != report.subjects:
        text += f" Since the last run, {report.added:,} were added and {report.removed:,} removed."
    return text


def print_decision(decision: Decision) -> None:
    click.echo(f"Decision {decision.id}: {decision.action} {decision.summary}")
    print_message(f"`efrbr undo {decision.id}` takes it back.")


def _print_problems(kind: str, problems: Sequence[Problem], total: int) -> None:
    """Print each cause once, with the first places where it occurs."""
    by_cause: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        by_cause.setdefault((problem.file, problem.cause), []).append(problem)
    shown = list(by_cause.values())[:_MAX_CAUSES]
    for first, *others in shown:
        places = ", ".join(other.place for other in others[:_MAX_PLACES]) + ", ..." * (len(others) > _MAX_PLACES)
        print_message(f"{kind}: {first}" + (f" (and {len(others):,} more like it: {places})" if others else ""))
    if rest := total - sum(map(len, shown)):
        print_message(f"{kind}: {rest:,} more; --json lists the first {len(problems):,}.")
