"""Decide which column plays which part, or say why that cannot be decided."""

from ..errors import DataError
from .columns import Column, Names, is_named, listed
from .headings import ENDS, UNITS, bare_words, date_role, tally, words
from .statuses import may_be_status, spells_out_status

Chosen = dict[str, Column]  # by the name of the argument that would choose each
_AGES = ({"time"}, {"lower", "upper"}, {"start", "end"})
_TABLE = {"failures", "survivors"}


def find_column(columns: list[Column], part: str, name: object) -> Column:
    """The column that a caller means by a heading or a number."""
    if isinstance(name, str):
        found = [column for column in columns if column.heading == name.strip()]
        found = found or [c for c in columns if is_named(c.heading, name)]
    elif isinstance(name, int) and name is not True:
        # A frame's own numbers, from 0, may be its headings.
        found = [c for c in columns if c.place == name or c.heading == str(name)]
    else:
        raise DataError(f"{part} must be a heading or a number; got {name!r:.40}")
    if len(found) == 1:
        return found[0]
    garbled = not all(column.heading.isascii() for column in columns)
    raise DataError(
        f"{part}={name!r} fits {len(found) or 'none'} of the columns "
        f"{listed(columns)}; give one heading, in quotation marks, or a column's "
        "number counted from 1"
        + ". If the headings look garbled, pass encoding="
        * garbled
    )


def choose_columns(columns: list[Column], names: Names, extra: set[Column]) -> Chosen:
    """Give the columns the parts that the caller names, then those they suggest."""
    given = {
        p: name for p, name in names.items() if name is not None and name is not False
    }
    chosen = {part: find_column(columns, part, name) for part, name in given.items()}
    if len(set(chosen.values()) - extra) < len(chosen):
        raise DataError(
            f"one column cannot play two parts, or also be extra; got {given}"
        )
    if sum(bool(chosen.keys() & parts) for parts in _AGES) > 1:
        raise DataError(
            "give either time=, or lower= and upper=, or start= and end=; not both"
        )
    layout = _Layout([c for c in columns if c not in extra], names, chosen)
    layout.find_life_table()
    layout.find_ages()
    layout.find_the_rest()
    if not any(parts <= chosen.keys() for parts in _AGES):
        if given.keys() & {"lower", "upper"}:
            raise DataError(
                "lower= and upper= go together; name the other column, or add it. A "
                "unit that was inspected only once has a lower bound of 0"
            )
        raise DataError(
            f"cannot tell which of the columns {listed(columns)} holds the time; "
            + _how_to_name(columns)
        )
    return chosen


class _Layout:
    def __init__(self, columns: list[Column], names: Names, chosen: Chosen) -> None:
        self.columns, self.names, self.chosen = columns, names, chosen

    def spare(self, *roles: str | None) -> list[Column]:
        """The filled columns with no part yet, and with these roles if any is given."""
        free = (c for c in self.columns if c not in self.chosen.values() and c.filled)
        return [column for column in free if not roles or column.role in roles]

    def numeric(self, *roles: str) -> list[Column]:
        return [column for column in self.spare(*roles) if column.has_numbers]

    def has(self, *parts: str) -> bool:
        return bool(self.chosen.keys() & parts)

    def take(self, part: str, candidates: list[Column]) -> None:
        if self.names[part] is not None or self.has(part) or not candidates:
            return
        if len(candidates) > 1:
            other = {
                "time": ", or if they bound each failure use lower= and upper=",
                "status": ", or if they count units use failures= and survivors=",
            }
            raise DataError(
                f"columns {listed(candidates)} could each be the {part}; choose with "
                f"{part}={other.get(part, '')}"
            )
        self.chosen[part] = candidates[0]

    def find_life_table(self) -> None:
        def counting(*kinds: str) -> list[Column]:
            return [c for c in self.spare() if tally(c.heading) in kinds and c.is_whole]

        failures = counting("failures")
        others = (
            counting("withdrawn") or counting("working") or counting("removed", "all")
        )
        if self.has(*_TABLE):
            if self.has("status", "count"):
                raise DataError("failures= and survivors= replace status= and count=")
        elif (
            self.has("status", "count")
            or not (failures and others)
            or any(_is_status(column, others[0]) for column in self.spare())
        ):
            return
        self.take("failures", failures)
        if not self.has("failures"):
            raise DataError(
                "survivors= needs a column of failures; name it with failures="
            )
        self.take("survivors", others)
        if survivors := self.chosen.get("survivors"):
            named = self.names["survivors"] is not None
            _check_withdrawn(survivors, self.chosen["failures"], named)

    def find_ages(self) -> None:
        if not self.has("time", "start", "end"):
            # A column of bounds may be wholly blank, so these need not be filled.
            taken = self.chosen.values()
            free = [c for c in self.columns if c not in taken and not c.has_dates]
            lowers = [c for c in free if c.role == "lower"]
            ends = [c for c in free if ENDS.intersection(bare_words(c.heading))]
            uppers = [c for c in free if c.role == "upper" or c in ends]
            if (lowers or self.has("lower")) and (uppers or self.has("upper")):
                times = [c for c in self.numeric("time") if c not in uppers]
                if times and not self.has("lower", "upper"):
                    raise DataError(
                        f"the file has both bounds and a time ({times[0]}); choose "
                        "with time=, or with lower= and upper="
                    )
                self.take("lower", lowers)
                self.take("upper", uppers)
        if not self.has("time", "lower", "upper", "start", "end"):
            undated = [column for column in self.spare("time") if not column.has_dates]
            self.take("time", self.numeric("time") or undated or self.numeric("time?"))
            if len(self.spare()) == 1 and self.has("time"):
                _check_not_frequencies(self.chosen["time"], self.spare()[0])
            elif len(self.spare()) == 1:
                self.take("time", self.spare(None, "count?"))

    def find_the_rest(self) -> None:
        self.take("entry", [c for c in self.numeric("entry") if _may_be_entry(c)])
        if not self.has(*_TABLE):
            ns = [c for c in self.spare("count") if bare_words(c.heading) == ["n"]]
            serial = [column for column in ns if column.numbers_the_rows]
            self.take("count", [c for c in self.spare("count") if c not in serial])
            statuses = [c for c in self.spare("status") if not c.has_dates]
            self.take("status", list(filter(may_be_status, statuses)) or statuses)
            self.take("status", list(filter(spells_out_status, self.spare())))
        if self.has("time", "lower", "upper"):
            return
        dated = [(c, date_role(c.heading)) for c in self.spare() if c.has_dates]
        rest = [c for c in self.spare() if c.role != "label"]
        lone = len(rest) == 1 and rest[0].role is None and not self.has("start", "end")
        if lone and (rest[0].has_numbers or not dated):
            self.take("time", rest)
        else:
            # Without a status, a unit that was merely removed would pass for failed.
            ends = ("failure", "end") if self.has("status") else ("failure",)
            self.take("start", [column for column, role in dated if role == "start"])
            self.take("end", [column for column, role in dated if role in ends])


def _is_status(column: Column, survivors: Column) -> bool:
    """Whether a column gives each row one status, so that this is no life table."""
    if not column.is_flags:
        worded = column.role == "status" and not column.has_numbers
        return spells_out_status(column) or (worded and may_be_status(column))
    # "Failed" beside larger numbers of survivors is a count that stays below 2.
    counts = bare_words(column.heading) == ["failed"] and not survivors.is_flags
    return column.role == "status" and not counts


def _check_withdrawn(others: Column, failures: Column, named: bool) -> None:
    """Refuse a column that may count the same survivors again in each row."""
    kind = tally(others.heading)
    running = others.never_rises and kind == ("all" if named else "working")
    if running or (not named and kind in ("all", "removed")):
        raise DataError(
            f"{failures} and {others} look like a life table, but the second may be a "
            "running total, or include the failures. If so, add a column of the units "
            "that left unfailed in each row, with all that remain in the last. Name "
            "such a column with survivors=. If the units were inspected only once, "
            "list the failures as left-censored. If each row is one unit, pass status="
        )


def _check_not_frequencies(time: Column, other: Column) -> None:
    """Wind is tabulated as the hours spent at each speed, which are not lives."""
    classes = other.has_numbers and len(other.distinct) == len(other.cells) > 4
    hours = UNITS.issuperset(bare_words(time.heading))
    if classes and hours and "wind" in words(other.heading):
        raise DataError(
            f"which column holds the values? If {time} says how long each value "
            f"lasted, pass time={other.name}, count={time.name}; if it holds "
            "lives, name it with time="
        )


def _may_be_entry(column: Column) -> bool:
    """Row numbers are not ages, and nor is a flag for whether a unit was truncated."""
    flags = column.is_flags and any(column.wholes)
    truncated = bare_words(column.heading)[-1].startswith("trunc")
    return not (column.numbers_the_rows or (flags and truncated))


def _how_to_name(columns: list[Column]) -> str:
    if any(column.has_dates for column in columns):
        return (
            "name it with time=, or bounds with lower= and upper=, or dates with "
            "start= and end=; without a status, every end counts as a failure"
        )
    if any(column.heading for column in columns):
        return "name it with time=, or name both bounds with lower= and upper="
    return (
        "there is no header, so give each column's number, from 1, as time=, status= "
        'and so on; if this is one column with decimal commas, pass decimal=","'
    )
