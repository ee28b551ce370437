"""Highlights words in a text: the terms of a search, and the words that a subject was inferred from."""

from collections.abc import Collection, Iterable

from markupsafe import Markup, escape

from kg.search.snippets import CONTEXT_CHARACTERS, context_start, match_offsets
from kg.views.entities.detail import QuotedSpan

_OPEN, _CLOSE = Markup("<mark>"), Markup("</mark>")


def highlight(text: str, terms: Collection[str]) -> Markup:
    """`terms` are folded words, and one that ends in `*` is a prefix."""
    return _mark_ranges(text, match_offsets(text, terms))


def highlight_spans(text: str, spans: Iterable[QuotedSpan]) -> Markup:
    """Highlight those of the spans that belong to this text."""
    return _mark_ranges(text, sorted((span.start, span.end) for span in spans if span.text == text))


def with_code(sentence: str) -> Markup:
    """Show what stands between backticks as code."""
    pieces = enumerate(sentence.split("`"))
    return Markup().join(Markup("<code>{}</code>").format(piece) if n % 2 else piece for n, piece in pieces)


def span_in_context(span: QuotedSpan) -> Markup:
    """The span's words, highlighted, with a few words on either side."""
    text, limit = span.text, span.end + CONTEXT_CHARACTERS
    start = context_start(text, span.start)
    end = max(text.rfind(" ", span.end, limit), span.end) if len(text) > limit else len(text)
    shown = _mark_ranges(text[start:end], [(span.start - start, span.end - start)])
    return Markup().join(["…" * (start > 0), shown, "…" * (end < len(text))])


def _mark_ranges(text: str, ranges: Iterable[tuple[int, int]]) -> Markup:
    """The ranges must be sorted, but may overlap."""
    pieces: list[str] = []
    done = 0
    for start, end in ranges:
        if end > done:
            pieces += [text[done:start], _OPEN, text[max(start, done) : end], _CLOSE]
            done = end
    return Markup().join([*pieces, text[done:]]) if pieces else escape(text)
