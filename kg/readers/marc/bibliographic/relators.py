"""Finds each agent's roles, from relator codes and terms, or else from the statement of responsibility."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from kg.model.model import Model
from kg.model.names.credits import parse_credit
from kg.model.records.record import Body
from kg.model.values.text import fold
from kg.package_yaml import read_yaml
from kg.readers.marc import wordlists
from kg.readers.marc.access_points.headings import parse_name_heading
from kg.readers.marc.fields import Field, Marc

MAIN_ENTRIES = ("100", "110", "111")
ADDED_ENTRIES = ("700", "710", "711", "720")

ANTECEDENT = "antecedent"
"""Marks the author of the work that this one is based on. It is not a role in the model."""

_PROVENANCE = "provenance"
_RELATOR_SEPARATOR = re.compile(r",| and | & |;")
_ABBREVIATED_RELATOR = re.compile(r"(?:^|, )(joint \w+|eds?|tr|comp|illus)\.?,?$")
_ROLE_PHRASES = wordlists.patterns("role-phrases")
_ROLE_PHRASE = re.compile("|".join(rf"\b({phrase})\b" for phrase in _ROLE_PHRASES.values()))
_AFTER_BY = re.compile(
    r"(?<= (?:by|di|av) )|(?<= (?:von|par|por) )|(?<= door )|(?<= de )(?!la |l\w+ (?:et|par|avec)\b)"
)
"""The place after "by" in several languages. In "traduit de l'anglais", no name follows."""
_CONJUNCTIONS = wordlists.words("conjunctions")
_PHRASE_ROLES = ("", *_ROLE_PHRASES)
_FILM_ONLY_ROLES = ("director", "film-producer", "screenwriter", "cinematographer")
_FILM_EQUIVALENTS = {
    "producer": "film-producer",
    "production-company": "film-producer",
    "photographer": "cinematographer",
    "editor": "film-editor",
}


class Credit(NamedTuple):
    """One agent in one role, from a main entry or an added entry."""

    role: str
    agent: Body
    is_main_entry: bool


def find_credits(marc: Marc, model: Model, main_role: str, is_film: bool) -> list[Credit]:
    """Return every agent of the record, once for each of its roles. A meeting has the role `conference`."""
    credits: list[Credit] = []
    statements: list[str] | None = None
    for field in (_split_name_subfields(each, model) for each in marc.all(*MAIN_ENTRIES, *ADDED_ENTRIES)):
        is_main_entry = field.tag in MAIN_ENTRIES
        if not is_main_entry and field.first("t"):
            continue
        relators = field.all("4j" if field.tag.endswith("11") else "4e")
        agent = parse_name_heading(field, marc)
        stated = [role for relator in relators for role in relator_roles(model, relator)]
        roles = [role for role in stated if role != _PROVENANCE]
        if agent is None or field.first("5") or (stated and not roles):
            marc.unused_fields.append(field)
            continue
        # "Contributor" adds nothing to a narrower role.
        roles = [role for role in roles if role != "contributor"] or roles
        if agent["type"] == "Event":
            roles = ["conference"]
        elif not roles and is_main_entry:
            roles = [main_role]
        elif not roles and not relators and agent["type"] == "Person":
            statements = _statements_of_responsibility(marc) if statements is None else statements
            is_joint = any(each.role == main_role for each in credits) and _may_be_joint_author(marc, agent)
            roles = roles_from_statements(agent["name"], statements, main_role if is_joint else "", is_film)
        roles = [
            _FILM_EQUIVALENTS.get(role, role) if is_film else main_role if role == "creator" else role for role in roles
        ]
        credits += [Credit(role, agent, is_main_entry) for role in dict.fromkeys(roles or ["contributor"])]
    return credits if any(credit.is_main_entry for credit in credits) else _promote_added_entry(credits, main_role)


def _may_be_joint_author(marc: Marc, agent: Body) -> bool:
    """In what may be a translation, only names and conjunctions stand between the main entry and a joint author.

    Any other word may mean "translated by", in a language whose phrases are not listed here.
    """
    if "100" not in marc:
        return False
    if not (marc.all("240", "765") or any(field.ind1 == "1" or field.first("h") for field in marc.all("041"))):
        return True
    words = fold(" ".join(marc.values("245", "c"))).split()
    surnames = (fold(name.partition(",")[0]).split() for name in (*marc.values("100", "a")[:1], agent["name"]))
    positions = [words.index(surname[-1]) for surname in surnames if surname and surname[-1] in words]
    if len(positions) < 2:
        return False
    names = fold(" ".join((*marc.values("100", "aqc"), *marc.values("700", "aqc")))).split()
    between = set(words[min(positions) : max(positions)]).difference(names, _CONJUNCTIONS)
    return all(len(word) == 1 for word in between)


def _split_name_subfields(field: Field, model: Model) -> Field:
    """Move a role or an affiliation that was typed after the name to its own subfield: `Sedge, Wilma, ed.`"""
    if field.tag[1:] not in ("00", "20"):
        return field
    subfields = []
    for code, value in field.subfields:
        if code == "a" and ((credit := parse_credit(value.rstrip(" ,"), model)).roles or credit.affiliations):
            subfields += [("a", credit.name), ("d", credit.dates.written)]
            subfields += [*(("e", role) for role in credit.roles), *(("u", each) for each in credit.affiliations)]
        # Any other $c, such as "printer", tells namesakes apart and is no role in this record.
        elif code in "cd" and (found := _ABBREVIATED_RELATOR.search(value)):
            subfields += [(code, value[: found.start()]), ("e", found[1])]
        else:
            subfields.append((code, value))
    return field._replace(subfields=[each for each in subfields if each[1]])


def _promote_added_entry(credits: list[Credit], main_role: str) -> list[Credit]:
    """Some catalogues make no main entry. The first added entry in the main role then stands in for it."""
    first = next((credit for credit in credits if credit.role == main_role), None)
    return [credit._replace(is_main_entry=True) if credit is first else credit for credit in credits]


def stated_roles(field: Field | None) -> set[str]:
    """Return the roles that a statement of responsibility mentions, without regard to who has them."""
    text = fold(field.text("c")) if field else ""
    return {_PHRASE_ROLES[match.lastindex or 0] for match in _ROLE_PHRASE.finditer(text)}


@lru_cache(maxsize=1024)
def relator_roles(model: Model, relator: str) -> tuple[str, ...]:
    """Return the roles of a relator. A term such as `ed. and tr.` gives two."""
    if role := _relator_role(model, relator):
        return (role,)
    return tuple(
        role for part in _RELATOR_SEPARATOR.split(relator) if part.strip() and (role := _relator_role(model, part))
    )


def _relator_role(model: Model, relator: str) -> str | None:
    term = relator.rpartition("/")[2].removesuffix(".en")
    role = _other_relators().get(fold(term)) or model.role(term)
    return role if role in (ANTECEDENT, _PROVENANCE) or role in model.types["Publication"].properties else None


@cache
def _other_relators() -> dict[str, str]:
    by_role = read_yaml(__file__, "relators.yaml")
    return {relator: role for role, relators in by_role.items() for relator in relators}


def _statements_of_responsibility(marc: Marc) -> list[str]:
    texts = (*marc.values("245", "c"), *marc.values("250", "b"), *marc.values("508", "a"))
    return [f" {fold(statement)} " for text in texts for statement in text.split(";")]


def roles_from_statements(name: str, statements: list[str], main_role: str, is_film: bool) -> list[str]:
    """Return the roles that the statement of responsibility gives last before the person's surname.

    A person who is named in the first statement without a role shares the role of the main entry.
    """
    surname = f" {fold(name.partition(',')[0])} "
    for number, statement in enumerate(statements):
        before, found, after = statement.partition(surname)
        if not found:
            continue
        # In "edited by A with notes by B", B's phrase starts after A's "by".
        clauses = _AFTER_BY.split(before)
        phrases = next((each for clause in reversed(clauses) if (each := list(_ROLE_PHRASE.finditer(clause)))), None)
        if phrases is None and " by " not in after:
            phrases = list(_ROLE_PHRASE.finditer(after))[:1]
        roles = [_PHRASE_ROLES[phrase.lastindex or 0] for phrase in phrases or ()]
        if ANTECEDENT in roles:
            return [ANTECEDENT]
        if roles:
            return [role for role in roles if is_film or role not in _FILM_ONLY_ROLES]
        return [main_role] if main_role and not number else []
    return []
