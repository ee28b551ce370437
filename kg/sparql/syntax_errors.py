"""Shortens pyoxigraph's syntax errors, which list every character that its grammar would have accepted."""

import re

_PLACE = re.compile(r"error at (\d+):(\d+): ")
_CAUSE = re.compile(r"(?:one of|expected|,) ([A-Z]\w*(?: [\w*-]+){2,})")
"""Among the keywords and characters that were expected, a cause is the item that has several words."""
_CONTEXT = 40


def describe_mistake(query: str, message: str) -> str:
    """The parser reports how far it got, which is at the mistake or a little after it."""
    if not (place := _PLACE.match(message)):
        return message
    line, column = int(place[1]), int(place[2])
    before = "".join(query.split("\n")[line - 1 : line])[: column - 1]
    shown = f"…{before[-_CONTEXT:]}" if len(before) > _CONTEXT else before
    after = f", after “{shown.strip()}”" if shown.strip() else ""
    causes = "".join(f" {cause}." for cause in _CAUSE.findall(message))
    return f"it cannot be read beyond line {line}, column {column}{after}.{causes}"
