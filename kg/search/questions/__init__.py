"""Reads a question in plain language as a query. docs/questions.md says what can be asked.

A chart parser applies the patterns of `terminology/questions/` to every span of the text, and keeps the readings that
fit the schema. Any span may also be a name, a title or a topic, if the catalogue has it. Each choice has a cost, and
the cheapest reading wins, unless it is empty and one that is nearly as cheap has results. Past a limit on the work,
the text is searched as keywords.
"""

from kg.search.questions.interpretation import Interpretation, interpret

__all__ = ["Interpretation", "interpret"]
