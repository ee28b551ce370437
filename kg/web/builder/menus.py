"""The options of the builder's menus. Each menu offers only what the model allows at its position."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import wraps

from markupsafe import escape

from kg.i18n import N_, _, current_locale, format_number
from kg.model.model import Model
from kg.views.labels import property_label, term_label
from kg.views.snapshot import CatalogueSnapshot
from kg.web.builder.form_state import WHERE, FormLine
from kg.web.rendering.labels import capitalize_first, type_label

MenuOptions = dict[str, str]
"""Labels by value, in order."""
_OptionGroups = dict[str, MenuOptions]

_INDENT = "\u00a0" * 3
_KNOWN = {"has": N_("is known")}
_EQUAL = {"=": N_("is"), "!=": N_("is other than")}
_COUNTS = {"count>=": N_("are at least"), "count<=": N_("are at most"), "count=": N_("are exactly")}
_AMOUNTS = {
    ">": N_("is more than"),
    ">=": N_("is at least"),
    "<": N_("is less than"),
    "<=": N_("is at most"),
    "between": N_("is between"),
}
_EXTREMES = {"highest": N_("is the highest"), "lowest": N_("is the lowest")}
_OPERATORS: Mapping[str, MenuOptions] = {
    "words": {"~": N_("has the words")},
    "kind": _EQUAL,
    "text": {"~": N_("has the words"), **_EQUAL, **_KNOWN},
    "identifier": {**_EQUAL, "~": N_("has the words"), **_KNOWN},
    "ordinal": {**_EQUAL, **_AMOUNTS, **_EXTREMES, **_KNOWN},
    "number": {**_AMOUNTS, **_EQUAL, **_EXTREMES, **_KNOWN},
    "date": {
        "=": N_("is in"),
        "between": N_("is between"),
        "<": N_("is before"),
        ">": N_("is after"),
        "<=": N_("is no later than"),
        ">=": N_("is no earlier than"),
        "overlaps": N_("overlaps"),
        "!=": N_("is outside"),
        "highest": N_("is the latest"),
        "lowest": N_("is the earliest"),
        **_KNOWN,
    },
    "concept": {**_EQUAL, **_KNOWN},
    "relation": {
        "=": N_("is"),
        WHERE: N_("is described as…"),
        "~": N_("has a name with"),
        "within": "is, or is within",
        "!=": N_("is other than"),
        **_KNOWN,
        **_COUNTS,
    },
    "backward": {
        WHERE: N_("one described as…"),
        "=": N_("the one named"),
        "~": N_("one with a name with"),
        "has": N_("anything"),
        "count>=": N_("at least"),
        "count<=": N_("at most"),
        "count=": N_("exactly"),
    },
}
_RESERVED_WORD_KINDS = {"text": "words", "type": "kind", "class": "kind"}


def value_kind(model: Model, property_: str) -> str:
    """The kind that decides a line's operators and its input field. It is empty for an unknown property."""
    prop = model.properties.get(property_.removeprefix("^"))
    if prop is None:
        return _RESERVED_WORD_KINDS.get(property_, "")
    if property_.startswith("^"):
        return "backward" if prop.kind in ("relation", "concept") else ""
    return prop.kind


def operators(model: Model, property_: str) -> MenuOptions:
    return {name: _(label) for name, label in _OPERATORS.get(value_kind(model, property_), {}).items()}


def selected_operator(model: Model, line: FormLine) -> str:
    """The line's operator if it suits the property, or else the default. It is empty until a property is chosen."""
    offered = operators(model, line.property)
    return line.operator if line.operator in offered else next(iter(offered), "")


def target_types(model: Model, property_: str) -> frozenset[str]:
    """The types that a step can lead to."""
    name = property_.removeprefix("^")
    return _types_with_property(model, name) if property_.startswith("^") else model.range(name)


class Menu:
    """The options of a menu, or their groups, as HTML. A form has hundreds, for which a template would be slow."""

    def __init__(self, options: MenuOptions | _OptionGroups, chosen: str) -> None:
        self._size = len(options)
        self._html = "".join(
            f'<option value="{escape(value)}"{" selected" * (value == chosen)}>{escape(label)}</option>\n'
            if isinstance(label, str)
            else f'<optgroup label="{escape(capitalize_first(value))}">{escape(Menu(label, chosen))}</optgroup>\n'
            for value, label in options.items()
        )

    def __len__(self) -> int:
        return self._size

    def __html__(self) -> str:
        return self._html


def _cached(options: Callable[["Menus", str], MenuOptions | _OptionGroups]) -> Callable[["Menus", str], Menu]:
    """A menu depends only on the model, its statistics and the language, and every search page has several."""

    @wraps(options)
    def get(menus: "Menus", chosen: str) -> Menu:
        key = (options, menus.types, chosen, current_locale.get())
        return menus.snapshot.from_model(key, lambda: Menu(options(menus, chosen), chosen))

    return get


@dataclass(frozen=True)
class Menus:
    """The menus for an entity of one of `types`. Each also includes the `chosen` value, so that none is lost."""

    snapshot: CatalogueSnapshot
    types: frozenset[str]

    def for_target(self, line: FormLine) -> "Menus":
        return Menus(self.snapshot, target_types(self.snapshot.model, line.property))

    def for_type(self, name: str) -> "Menus":
        return Menus(self.snapshot, self.snapshot.model.subtypes(name)) if name in self.snapshot.model.types else self

    def for_line(self, line: FormLine) -> "Menus":
        model, types = self.snapshot.model, self.for_type(line.type).types
        if concept := model.find_class(line.class_):
            types = types & model.subtypes(model.type_of_class(concept.name)) or types
        return Menus(self.snapshot, types)

    @_cached
    def type_tree(self, chosen: str) -> MenuOptions:
        model = self.snapshot.model

        def options_under(parent: str | None, depth: int) -> Iterator[tuple[str, str]]:
            for name in sorted(name for name, each in model.types.items() if each.parent == parent):
                offered = name == chosen or (name in self.types and name not in ("Thing", "Entity"))
                if offered:
                    # A closed menu shows the chosen label, where an indent would be a gap.
                    yield name, _INDENT * depth * (name != chosen) + type_label(model, name)
                yield from options_under(name, depth + offered)

        return dict(options_under(None, 0))

    @_cached
    def classes(self, chosen: str) -> _OptionGroups:
        """The classes, grouped by their type."""
        model = self.snapshot.model
        own = {each.concept for each in model.types.values()}
        groups: _OptionGroups = {}
        for name in sorted(model.narrower(model.types["Thing"].concept)):
            type_ = model.type_of_class(name)
            if name == chosen or (name not in own and type_ in self.types):
                groups.setdefault(type_label(model, type_), {})[name] = term_label(model, name)
        return {title: _by_label(each) for title, each in sorted(groups.items())}

    @_cached
    def properties(self, chosen: str) -> _OptionGroups:
        """The properties, in groups. Those that hold data come first, each with its number of values."""
        model = self.snapshot.model
        forward, backward, unused = MenuOptions(), MenuOptions(), MenuOptions()

        def option(step: str, count: int | None) -> str:
            # A closed menu shows the chosen label, where a count would be taken for the number of results.
            label = property_label(model, step.removeprefix("^"), inverse=step.startswith("^"))
            return f"{label} ({format_number(count)})" if count and step != chosen else label

        for name, prop in model.properties.items():
            if name == chosen or not self.types.isdisjoint(_types_with_property(model, name)):
                # `start` of a person is a date of birth, so the dates of publication are not counted with it.
                own = [n for n in model.specialisations(name) if self.types & _types_with_property(model, n)]
                count = self.snapshot.count_values(own)
                (unused if count is None else forward)[name] = option(name, count)
            is_link = prop.kind in ("relation", "concept")
            if f"^{name}" == chosen or (is_link and not self.types.isdisjoint(model.range(name))):
                count = self.snapshot.count_values(model.specialisations(name))
                (unused if count is None else backward)[f"^{name}"] = option(f"^{name}", count)
        groups = {
            _("Its own (number of values)"): forward,
            _("Links to it"): backward,
            _("Not in this catalogue so far"): unused,
        }
        return {
            _("General"): {"text": _("any text"), "type": _("type"), "class": _("kind")},
            **{title: _by_label(each) for title, each in groups.items() if each},
        }


def _by_label(options: MenuOptions) -> MenuOptions:
    return dict(sorted(options.items(), key=lambda option: option[1].lower()))


def _types_with_property(model: Model, name: str) -> frozenset[str]:
    return model.domain(name) | model.subtypes("Product") if model.properties[name].inherited else model.domain(name)
