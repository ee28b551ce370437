"""Changes the model of an existing catalogue, unless that would lose stored data."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice

from kg.admin.rebuild import rebuild
from kg.errors import ModelError
from kg.model.declarations.compiler import compile_model
from kg.model.declarations.folders import builtin_digest
from kg.model.model import Model
from kg.model.records.facts import Description
from kg.model.records.record import Body
from kg.model.records.validate import RecordError, validate
from kg.store.database import Database
from kg.store.materialize.resolve_refs import broken_refs
from kg.store.session import Session
from kg.store.source import records, sources
from kg.store.source.record_keys import record_key
from kg.store.source.reserved_names import is_lookup
from kg.store.source.stored_model import custom_files, store_model

_MAX_REASONS_SHOWN = 10


def apply_model(session: Session, custom: Mapping[str, str]) -> None:
    """Replace the user's model files with `custom`, and rebuild the graph under the new model."""
    old, new = session.metadata.model, compile_model(custom)
    if old.to_json() == new.to_json():
        store_model(session, new, custom)
        return
    _refuse_if_any(_data_loss_reasons(session, old, new))
    already_broken = _broken_ref_messages(session)
    store_model(session, new, custom)
    rebuild(session)
    # Whether a ref is in range depends on another record, so it shows only after the rebuild.
    _refuse_if_any(problem for ref, problem in _broken_ref_messages(session).items() if ref not in already_broken)


def _refuse_if_any(reasons: Iterator[str]) -> None:
    if shown := list(islice(reasons, _MAX_REASONS_SHOWN)):
        lines = "\n  ".join([*shown, "and more"] if next(reasons, None) else shown)
        raise ModelError(f"Nothing was changed, since the new model would strand stored data:\n  {lines}")


def _broken_ref_messages(session: Session) -> dict[tuple[int, str], str]:
    return {(entity, key): f"entity {entity}: {problem}" for entity, key, problem in broken_refs(session)}


def update_builtin_model(database: Database) -> None:
    """Rebuild a catalogue that another release made, so that it has this release's built-in model."""
    with database.reading() as session:
        if session.metadata.builtin == builtin_digest():
            return
    with database.writing() as session:
        if session.metadata.builtin != builtin_digest():
            custom = custom_files(session)
            store_model(session, compile_model(custom), custom)
            rebuild(session)


def _data_loss_reasons(session: Session, old: Model, new: Model) -> Iterator[str]:
    for id_ in sorted(session.metadata.used):
        before = old.properties[session.metadata.property_names[id_]]
        after = new.properties.get(before.name)
        if after and after.unit != before.unit:
            yield f'{before.name} has values in the unit "{before.unit}", which would be misread as "{after.unit}"'
    names = {source.id: source.name for source in sources.all_sources(session)}
    for page in records.read_all(session):
        for record in page:
            if is_lookup(names[record.source], record.key, record.body):
                continue
            if reason := _record_loss(old, new, record.body):
                yield f"record {record_key(names[record.source], record.key)}: {reason}"


def _record_loss(old: Model, new: Model, body: Body) -> str | None:
    """Say what the record would lose under the new model, or return None if it would lose nothing."""
    before = validate(old, body)
    try:
        after = validate(new, body)
    except RecordError as error:
        return str(error)
    lost = _count_values(old, before.descriptions) - _count_values(new, after.descriptions)
    if not lost:
        return None
    causes = [warning for warning in after.warnings if warning not in before.warnings]
    return causes[0] if causes else f"it would lose its {next(iter(lost))}"


def _count_values(model: Model, descriptions: list[Description]) -> Counter[str]:
    """Count a record's values by property, together with the classes that it states."""
    counts = Counter(property_ for each in descriptions for property_, _ in each.facts)
    counts.update(f"class {each.class_}" for each in descriptions if each.class_ != model.types[each.type].concept)
    return counts
