import click

from kg.cli.options import as_json, database
from kg.cli.output import format_count, print_message, progress_bar
from kg.cli.reports import print_load_report
from kg.graph import Graph


@click.command("enrich")
@click.argument("service", type=click.Choice(["wikidata", "openalex", "ror"]))
@click.argument("more_paths", nargs=-1, metavar="")
@click.option("--from", "paths", multiple=True, metavar="PATH...", help="Read dumps or saved replies, and call no API.")
@click.option("--endpoint", metavar="URL", help="The address of the API.  [default: the service's own]")
@click.option("--contact", metavar="ADDRESS", help="Your e-mail address, for the service.  [default: $EFRBR_CONTACT]")
@click.option("--query", metavar="TEXT", help="Ask only about the results of this query.")
@as_json
@database
def command(
    service: str,
    more_paths: tuple[str, ...],
    paths: tuple[str, ...],
    endpoint: str | None,
    contact: str | None,
    query: str | None,
    as_json: bool,
    db: str,
) -> None:
    """Bring facts about people, organizations, places and works from Wikidata, OpenAlex or ROR.

    They go into a source named after the service. The next run asks only about what is new, or resumes where this one
    was interrupted.

    \b
    Example:
      efrbr enrich wikidata --contact librarian@example.edu
      efrbr enrich ror --from ror-data.zip
    """
    if more_paths and not paths:
        raise click.UsageError("Files to read go after --from.")
    with Graph(db) as graph, progress_bar("Enriching") as progress:
        report = graph.enrich(
            service,
            from_=[*paths, *more_paths],
            endpoint=endpoint,
            contact=contact,
            query=query,
            progress=progress,
            on_wait=print_message,
        )
    summary = (
        f"{service}: {format_count(report.asked, 'entity', 'entities')} looked up, {report.linked:,} linked, "
        f"{report.doubtful:,} doubtful, {report.missed:,} not found; {report.up_to_date:,} up to date."
    )
    advice = ["Run `efrbr resolve` to use the new facts as evidence."] * bool(report.linked)
    advice += ["`efrbr resolve --doubtful` lists the candidates that wait for you."] * bool(report.doubtful)
    print_load_report(report, as_json=as_json, summary=summary, advice="\n".join(advice))
