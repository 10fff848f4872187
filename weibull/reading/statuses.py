"""Read whether each unit failed."""

import re
import unicodedata
from collections.abc import Iterable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ..errors import DataError
from .columns import MISSING, Column, one_or_more
from .dates import DATE
from .headings import date_role, one_means_failed, tally, words


class Kind(IntEnum):
    FAILED = 0
    WORKING = 1
    LEFT = 2  # found to have failed already
    BETWEEN = 3
    UNKNOWN = 4


Codes = str | float | Iterable[str | float] | None
Meanings = dict[str, Kind]

_FAILED = "f,fail,failed,failure,event,exact,observed,uncensored,dead,died,broken"
_WORKING = (
    "s,c,censor,censored,right,right censored,suspended,suspension,susp,survived,"
    "survivor,running,still running,working,operating,in service,alive,ok,unfailed,"
    "not failed,no failure,runout,run out"
)
WORDS = {
    **dict.fromkeys(_FAILED.split(","), Kind.FAILED),
    **dict.fromkeys(_WORKING.split(","), Kind.WORKING),
    "left censored": Kind.LEFT,
    **dict.fromkeys(["interval", "interval censored"], Kind.BETWEEN),
}
# "Left" may also be what a customer did, so these need a context of censoring.
_SIDES = {"left": Kind.LEFT, "l": Kind.LEFT, "r": Kind.WORKING, "i": Kind.BETWEEN}
_FLAGS = {
    **dict.fromkeys(["1", "true", "t", "yes", "y"], True),
    **dict.fromkeys(["0", "false", "no", "n"], False),
}


def code(cell: object) -> str:
    """A status without its trimmings: 1.0 is 1, and capitals and hyphens go."""
    text = unicodedata.normalize("NFKC", str(cell)).strip().casefold()
    if re.fullmatch(r"[a-z][a-z _-]*\.?", text):
        return " ".join(words(text))
    return re.sub(r"(?<=\d)[.,]0+$", "", text)


def given_meanings(failed: Codes, censored: Codes, left: Codes) -> Meanings:
    """What the caller says that each status means."""
    meanings: Meanings = {}
    given = {Kind.FAILED: failed, Kind.WORKING: censored, Kind.LEFT: left}
    for kind, codes in given.items():
        for item in one_or_more(codes):
            if meanings.setdefault(code(item), kind) != kind:
                raise DataError(
                    f"failed, censored and left must differ; two have {item!r}"
                )
    return meanings


def read_statuses(column: Column, given: Meanings) -> NDArray[np.int8]:
    """Return the kind of each row, which has one age."""
    kinds = known_statuses(column, given)
    column.require(
        kinds != Kind.BETWEEN,
        "needs two ages; name their columns with lower= and upper=",
    )
    if (kinds == Kind.UNKNOWN).any():
        problem = (
            f"is not a known status; correct it, or say which of {column.sample} mark "
            "a failure at that age with failed=, a unit still working with censored=, "
            "and one found to have failed earlier with left="
        )
        if column.is_flags and column.is_full:
            problem = (
                "may mean failed or censored, and programs differ; pass failed=1 or "
                "failed=0, whichever marks a failure"
            )
        elif column.is_whole and tally(column.heading):
            problem += ". If it counts units, use failures= and survivors= instead"
        column.require(kinds != Kind.UNKNOWN, problem)
    return kinds


def known_statuses(column: Column, given: Meanings) -> NDArray[np.int8]:
    """As `read_statuses`, but with no error for any kind."""
    codes = {cell: code(cell) for cell in column.distinct}
    meanings = _meanings(column, set(codes.values()), given)
    kinds = {cell: meanings.get(codes[cell], Kind.UNKNOWN) for cell in codes}
    return np.fromiter(map(kinds.get, column.cells), dtype=np.int8)


def _meanings(column: Column, present: set[str], given: Meanings) -> Meanings:
    meanings, flags = dict(WORDS), dict(_FLAGS)
    if "t" in present:  # beside T, an F is false
        flags["f"] = False
        del meanings["f"]
    if present & {"n", "no"}:  # beside a no, an S may be sí
        del meanings["s"]
    sided = column.role == "status" and present & {"right", "interval"}
    if sided or any(word.startswith("cens") for word in words(column.heading)):
        meanings |= _SIDES
    if column.has_dates and (date_role(column.heading) == "failure" or "" in given):
        meanings |= {c: Kind.FAILED for c in present if DATE.match(c.upper())}
        meanings[""] = Kind.WORKING

    plain = {c: kind for c, kind in given.items() if kind != Kind.LEFT}
    stated = {flags[c] == (k == Kind.FAILED) for c, k in plain.items() if c in flags}
    one_failed = stated.pop() if len(stated) == 1 else one_means_failed(column.heading)
    # With a code such as 2 named, the column is no plain flag.
    if one_failed is not None and given.keys() <= flags.keys() | WORDS.keys():
        meanings |= {
            c: Kind.FAILED if v == one_failed else Kind.WORKING
            for c, v in flags.items()
        }

    # Of just two codes, naming one settles the other.
    others, named = present - given.keys(), set(given.values())
    if len(present) == 2 and len(others) == len(named) == 1 and plain:
        other = others.pop()
        if other not in MISSING:
            opposite = Kind.WORKING if Kind.FAILED in named else Kind.FAILED
            meanings.setdefault(other, opposite)
    return meanings | given


def _codes(column: Column) -> set[str]:
    return set(map(code, column.distinct)) - MISSING


def may_be_status(column: Column) -> bool:
    """Whether any cell is a known status or a flag."""
    return bool(_codes(column) & (WORDS.keys() | _FLAGS.keys()))


def spells_out_status(column: Column) -> bool:
    """Whether the cells say what they are, under whatever heading."""
    if len(column.distinct) > 99 or column.has_numbers or "" in column.distinct:
        return False
    codes = _codes(column)
    stems = ("fail", "censor", "suspen")
    spelt = codes == {"f", "s"} or any(word.startswith(stems) for word in codes)
    return spelt and codes <= WORDS.keys()


def hints_at_status(column: Column) -> bool:
    """Whether the heading or some cells suggest that not every unit failed."""
    if column.has_dates:
        return date_role(column.heading) == "failure" and not column.is_full
    if column.role in ("status", "status?"):
        return True
    if len(column.distinct) > 20 and column.has_numbers:
        return False
    codes = _codes(column)
    worded = any(len(word) > 2 for word in codes & WORDS.keys() - {"interval"})
    return worded or (len(codes) > 1 and codes <= _FLAGS.keys() | WORDS.keys())
