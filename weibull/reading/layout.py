"""Decide which column plays which part, or say why that cannot be decided."""

import re

from ..errors import DataError
from .columns import MISSING, Column, Names, is_named
from .headings import bare_words, is_end
from .statuses import FLAGS, WORDS, code

_PARTS = {
    "entry": "entry ages",
    "status": "whether each unit failed",
    "count": "counts",
}


def choose_columns(columns: list[Column], names: Names) -> dict[str, Column]:
    """Map the parts in use (time, status, count, lower, upper, entry) to columns."""
    chosen = {
        part: _named(columns, part, name)
        for part, name in names.items()
        if name is not None and name is not False
    }
    if len(set(chosen.values())) < len(chosen):
        given = {part: names[part] for part in chosen}
        raise DataError(f"one column cannot play two parts; got {given}")

    def spare() -> list[Column]:
        return [c for c in columns if c not in chosen.values() and any(c.cells)]

    def take(part: str, candidates: list[Column]) -> None:
        if names[part] is None and part not in chosen and candidates:
            if len(candidates) > 1:
                listed = " and ".join(column.name for column in candidates)
                raise DataError(
                    f"columns {listed} could each be the {part}; choose with {part}="
                )
            chosen[part] = candidates[0]

    def headed(*roles: str) -> list[Column]:
        return [column for column in spare() if column.role in roles]

    def numeric(*roles: str) -> list[Column]:
        return [column for column in headed(*roles) if column.has_numbers]

    if "time" not in chosen:
        # A column of bounds may be wholly blank, so these need not be filled.
        free = [column for column in columns if column not in chosen.values()]
        lowers = [c for c in free if c.role == "lower"]
        uppers = [c for c in free if c.role == "upper" or is_end(c.heading)]
        if (lowers or "lower" in chosen) and (uppers or "upper" in chosen):
            if not chosen.keys() & {"lower", "upper"}:
                _check_one_layout([c for c in numeric("time") if c not in uppers])
            take("lower", lowers)
            take("upper", uppers)
    if not chosen.keys() & {"lower", "upper"}:
        take("time", numeric("time") or headed("time") or numeric("time?"))
        if len(spare()) == 1 and spare()[0].role in (None, "count?"):
            take("time", spare())
    take("entry", [c for c in numeric("entry") if not _numbers_the_rows(c)])
    take("count", [c for c in headed("count") if not _is_serial_n(c)])
    statuses = headed("status")
    take("status", [c for c in statuses if _may_be_status(c)] or statuses)
    take("status", [column for column in spare() if _spells_out_status(column)])
    if not chosen.keys() & {"lower", "upper"}:
        take("time", _only([c for c in spare() if c.role != "label"]))

    _check_complete(columns, chosen)
    for column in (c for c in columns if c not in chosen.values()):
        for part in _PARTS:
            if names[part] is None and part not in chosen:
                _check_harmless(column, part, "time" in chosen)
    return chosen


def _named(columns: list[Column], part: str, name: str | int) -> Column:
    if isinstance(name, str):
        found = [column for column in columns if column.heading == name.strip()]
        found = found or [c for c in columns if is_named(c.heading, name)]
    else:
        found = [c for c in columns if c.place == name and name is not True]
    if len(found) == 1:
        return found[0]
    garbled = not all(column.heading.isascii() for column in columns)
    raise DataError(
        f"{part}={name!r} fits {len(found) or 'none'} of the columns "
        f"{_listed(columns)}; give one heading, or a column's number counted from 1"
        + ". If the headings look garbled, pass encoding="
        * garbled
    )


def _listed(columns: list[Column]) -> str:
    return ", ".join(column.name for column in columns[:20])


def _only(columns: list[Column]) -> list[Column]:
    return columns if len(columns) == 1 and columns[0].role is None else []


def _numbers_the_rows(column: Column) -> bool:
    return len(column.cells) > 1 and all(
        cell == str(number) for number, cell in enumerate(column.cells, start=1)
    )


def _is_serial_n(column: Column) -> bool:
    return bare_words(column.heading) == ["n"] and _numbers_the_rows(column)


def _codes(column: Column) -> set[str]:
    return set(map(code, set(column.cells))) - MISSING


def _may_be_status(column: Column) -> bool:
    return bool(_codes(column) & (WORDS.keys() | FLAGS.keys()))


def _spells_out_status(column: Column) -> bool:
    """Whether the cells say what they are, under whatever heading."""
    if column.has_numbers or not all(column.cells):
        return False
    codes = _codes(column)
    stems = ("fail", "censor", "suspen")
    spelt = codes == {"f", "s"} or any(word.startswith(stems) for word in codes)
    return spelt and codes <= WORDS.keys()


def _check_one_layout(times: list[Column]) -> None:
    if times:
        raise DataError(
            f"the file has both bounds and a time ({times[0]}); choose with time=, "
            "or with lower= and upper="
        )


def _check_complete(columns: list[Column], chosen: dict[str, Column]) -> None:
    if chosen.keys() & {"time", "lower", "upper"} in ({"time"}, {"lower", "upper"}):
        return
    advice = "name it with time=, or name both bounds with lower= and upper="
    if not any(column.heading for column in columns):
        advice = (
            "there is no header, so number them, as in time=1, status=2; if this is "
            'one column with decimal commas, pass decimal=","'
        )
    raise DataError(
        f"cannot tell which of the columns {_listed(columns)} holds the time; {advice}"
    )


def _check_harmless(column: Column, part: str, timed: bool) -> None:
    """Refuse to pass over a column that would change the answer if it were `part`."""
    if part == "entry":
        doubt = _hints_at_entry(column, timed)
    elif part == "count":
        doubt = column.role == "count" or (
            column.role == "count?"
            and column.has_numbers
            and all(re.fullmatch(r"\d*([.,]0+)?", cell) for cell in column.cells)
            and not _numbers_the_rows(column)
        )
    else:
        doubt = timed and _hints_at_status(column)
    if doubt:
        bound = ", as a bound with lower= and upper=" if part == "entry" else ""
        raise DataError(
            f"{column} may hold {_PARTS[part]}; use it with {part}={column.name}"
            f"{bound}, or ignore it with {part}=False"
        )


def _hints_at_entry(column: Column, timed: bool) -> bool:
    heading = bare_words(column.heading)
    other_age = column.role in ("time", "time?") and (
        "at" in heading or "when" in heading or heading[-1:] == ["in"]
    )
    if other_age or column.role == "entry?" or (timed and column.role == "lower"):
        # Dates and names are not ages, but "250 h" is.
        amount = re.compile(r"\d+([.,]\d+)? ?[a-zA-Z]+")
        return column.has_numbers or any(map(amount.fullmatch, column.cells))
    return column.role == "entry" and any(column.cells)


def _hints_at_status(column: Column) -> bool:
    if column.role in ("status", "status?"):
        return True
    if len(set(column.cells)) > 20 and column.has_numbers:
        return False
    codes = _codes(column)
    worded = any(len(word) > 2 for word in codes & WORDS.keys())
    return worded or (len(codes) > 1 and codes <= FLAGS.keys() | WORDS.keys())
