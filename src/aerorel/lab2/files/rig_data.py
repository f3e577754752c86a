"""What format 2 adds to a system's file: failure conditions, changes, and the table's rows."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from aerorel import limits
from aerorel.base.formatting import listing, natural
from aerorel.errors import InputError
from aerorel.lab2.files.entries import one_of, only, prose, table_in, text, within, words
from aerorel.lab2.files.hardware import AMOUNTS, as_entry, joined_pairs, read_part
from aerorel.lab2.outcomes import OUTCOMES
from aerorel.lab2.parts import SUPPLIES, Connection, Part
from aerorel.lab2.rig.circuit import Change, Circuit, Edit, Row
from aerorel.lab2.rig.conditions import Condition, read_term
from aerorel.lab2.rig.survey import arising, every_design, single_conditions, surveys
from aerorel.lab2.table import read_effect

RIG_ENTRIES = ("conditions", "changes", "alike", "given")
Twins = tuple[tuple[str, ...], tuple[str, ...]]  # like parts, and those on the other side


def read_rig(data: Mapping[str, object], circuit: Circuit) -> Circuit:
    limits.check(len(circuit.modes), limits.RIG_MODES, "failure modes for the rig")
    entries = table_in(data, "changes")
    limits.check(len(entries), limits.RIG_CHANGES, "changes")
    changes = {}
    for key in entries:
        with within(f"change {key}"):
            changes[key] = _change(key, table_in(entries, key), data, circuit)
    circuit = replace(circuit, conditions=dict(_conditions(data, circuit)), changes=changes)
    _check_changes(circuit)
    if len(surveys(circuit, [frozenset()])[0].outcomes()) < 2:
        raise InputError(
            "The lab asks for two schemes, so single or double failures must be able to bring two"
            " different outcomes. Look again at the conditions."
        )
    with within("alike"):
        twins = list(_twins(data.get("alike", []), circuit))
        circuit = replace(circuit, rows=_rows(circuit, twins))
        _check_rows(circuit)
    _check_both_sides(circuit, twins)
    with within("[given]"):
        return replace(circuit, given=_given(table_in(data, "given"), circuit))


def _conditions(data: Mapping[str, object], circuit: Circuit) -> Iterator[tuple[str, Condition]]:
    if not (entries := table_in(data, "conditions")):
        raise InputError("Format 2 needs failure conditions, under headings like [conditions.A].")
    for letter in sorted(entries):
        with within(f"condition {letter}"):
            if not re.fullmatch("[A-L]", letter):
                raise InputError("Name a condition by one Latin capital, from A to L.")
            entry = table_in(entries, letter)
            only(entry, ["name", "when", "outcome", "reason"], "an entry of a condition")
            name = prose(entry.get("name"), "name").rstrip(".")
            outcome = one_of(entry.get("outcome"), OUTCOMES[1:], "an outcome")
            when = read_term(text(entry.get("when"), "when"), circuit.roles, circuit.modes)
            reason = prose(entry.get("reason"), "reason")
            yield letter, Condition(letter, name, outcome, reason, when)


def _change(
    key: str, entry: Mapping[str, Any], data: Mapping[str, object], circuit: Circuit
) -> Change:
    if not re.fullmatch("[0-9A-Za-z-]{1,40}", key):
        raise InputError("Name a change in Latin letters, digits and hyphens.")
    known = ["name", "note", "mass", "needs", "excludes", *Edit._fields]
    only(entry, known, "an entry of a change")
    mass = entry.get("mass")
    if isinstance(mass, bool) or not isinstance(mass, int | float) or not 0 < abs(mass) < 1e6:
        raise InputError("Give its mass in kilograms: above zero, or below if it saves some.")

    def hardware(verb: str) -> tuple[str, ...]:
        return words(entry.get(verb, ""), circuit.roles, "a part or an end")

    def lines(verb: str) -> tuple[Connection, ...]:
        found: list[Connection] = []
        for pair in joined_pairs(entry.get(verb, []), circuit.roles, verb):
            if not (between := [c for c in circuit.connections if c[:2] == pair]):
                raise InputError(f"[connections] must list {pair[0]} > {pair[1]} too.")
            found += between
        return tuple(found)

    def altered(name: str) -> Part:
        one_of(name, circuit.parts, "a part")
        only(amounts := table_in(table_in(entry, "alters"), name), AMOUNTS, "open to change")
        usual = as_entry(table_in(data, "parts")[name])
        return read_part(name, {**usual, **amounts}, circuit.parts[name].channel)

    edit = Edit(
        hardware("adds"),
        hardware("inserts"),
        hardware("removes"),
        hardware("bypasses"),
        lines("joins"),
        lines("cuts"),
        {name: altered(name) for name in table_in(entry, "alters")},
    )
    if not any(edit):
        raise InputError(f"It changes nothing. Give it {listing(Edit._fields, 'or')}.")
    others = [other for other in table_in(data, "changes") if other != key]
    return Change(
        key,
        prose(entry.get("name"), "name").rstrip("."),
        prose(entry.get("note"), "note"),
        float(mass),
        words(entry.get("needs", ""), others, "another change"),
        words(entry.get("excludes", ""), others, "another change"),
        edit,
    )


def _check_changes(circuit: Circuit) -> None:
    owners: dict[object, str] = {}
    for key, change in circuit.changes.items():
        edit = change._edit
        owned = [*edit.adds, *edit.inserts, *edit.removes, *edit.bypasses]
        owned += [f"the line {c.start} > {c.end} ({c.line})" for c in edit.joins + edit.cuts]
        for thing in [*owned, *(f"the rate of {name}" for name in edit.alters)]:
            if thing in owners:
                raise InputError(f"Both {owners[thing]} and {key} change {thing}. Only one may.")
            owners[thing] = key
    drawn = circuit.wiring_of(()).links
    for name, line in [(link.start, link.line) for link in drawn if link.line in SUPPLIES]:
        fed = any((link.end, link.line) == (name, line) for link in drawn)
        offered = [c.start for c in circuit.inlets[name] if c.line == line]
        if offered and not fed and circuit.roles[name].traits.isdisjoint({"store", "shuttle"}):
            raise InputError(
                f"As drawn, nothing feeds {name}. If a change puts {offered[0]} into a line that"
                " is there without it, list it under inserts."
            )
    fitted = every_design(circuit)
    for key, made in zip(circuit.changes, fitted.T, strict=True):
        if not made.any():
            raise InputError(f"The change {key} needs a change that it excludes.")
    # No design may lack a sole source or a needed function.
    nothing = np.zeros((1, len(circuit.modes)), bool)
    for letter, arises in arising(circuit, fitted, nothing).items():
        if arises.any():
            least = min(fitted[arises[:, 0]], key=np.count_nonzero)
            if design := [key for key, made in zip(circuit.changes, least, strict=True) if made]:
                raise InputError(
                    f"With {listing(design)}, condition {letter} holds though nothing has failed."
                )
            raise InputError(f"Condition {letter} holds though nothing has failed.")


def _twins(alike: object, circuit: Circuit) -> Iterator[Twins]:
    drawn, seen = circuit.parts_of(()), set[str]()
    for given in alike if isinstance(alike, list) else [alike]:
        near, _, far = text(given, "Each entry").partition("/")
        twins = words(near, drawn, "a part as drawn"), words(far, drawn, "a part as drawn")
        types = [[drawn[name].type.key for name in side] for side in twins]
        if not twins[0] or (twins[1] and types[0] != types[1]):
            raise InputError(f"In {given!r}, list the same types in the same order on both sides.")
        for name in twins[0] + twins[1]:
            if name in seen:
                raise InputError(f"Part {name} is listed twice.")
            seen.add(name)
        yield twins


def _rows(circuit: Circuit, twins: list[Twins]) -> dict[str, Row]:
    drawn = circuit.parts_of(())
    grouped = {name for near, far in twins for name in near + far}
    groups = [*twins, *(((name,), ()) for name in drawn if name not in grouped)]

    def having(mode: str, parts: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(f"{name}.{mode}" for name in parts if f"{name}.{mode}" in circuit.modes)

    rows = []
    for near, far in sorted(groups, key=lambda group: natural(group[0][0])):
        for mode in dict.fromkeys(mode.name for name in near for mode in drawn[name].type.modes):
            rows.append(Row(having(mode, near), having(mode, far)))
    return {row.modes[0]: row for row in rows}


def _check_rows(circuit: Circuit) -> None:
    brings = single_conditions(circuit)
    for row in circuit.rows.values():
        first, *others = row.modes + row.mirrored
        for name in others:
            if letters := set(brings[first]) ^ set(brings[name]):
                raise InputError(
                    f"{first} and {name} cannot share a row: only one of them brings"
                    f" condition {min(letters)}."
                )


def _check_both_sides(circuit: Circuit, twins: list[Twins]) -> None:
    """Whatever a change does to a part, or joins to it, it does for the part's twin too."""
    for key, change in circuit.changes.items():
        edit = change._edit
        touched = {*edit.adds, *edit.inserts, *edit.removes, *edit.bypasses}
        lines = [c for c in circuit.connections if touched & {c.start, c.end}]
        touched |= {name for c in (*lines, *edit.joins, *edit.cuts) for name in c[:2]}
        touched |= set(edit.alters)
        for near, far in twins:
            for one, other in zip(near, far, strict=False):
                if (one in touched) != (other in touched):
                    raise InputError(f"The change {key} reaches only one of {one} and {other}.")


def _given(table: Mapping[str, object], circuit: Circuit) -> dict[str, str]:
    """The effects of the rows that are filled in already, by each row's first mode."""
    rows = {name: key for key, row in circuit.rows.items() for name in row.modes + row.mirrored}
    return {
        rows[name]: read_effect(effect)
        for modes, effect in table.items()
        for name in words(modes, rows, "a mode with a row of the table")
    }
