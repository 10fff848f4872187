"""Read whether each unit failed."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..errors import DataError
from .columns import MISSING, Column
from .headings import one_means_failed, words

Codes = str | float | Iterable[str | float] | None
FAILED, WORKING, FOUND_FAILED, UNKNOWN = range(4)

_FAILED = "f,fail,failed,failure,event,exact,observed,uncensored,dead,died,broken"
_WORKING = (
    "s,c,censor,censored,right,right censored,suspended,suspension,susp,survived,"
    "survivor,running,still running,working,operating,in service,alive,ok,unfailed,"
    "not failed,no failure,runout,run out"
)
WORDS = {
    **dict.fromkeys(_FAILED.split(","), FAILED),
    **dict.fromkeys(_WORKING.split(","), WORKING),
    "left censored": FOUND_FAILED,
}
FLAGS = {
    **dict.fromkeys(["1", "true", "t", "yes", "y"], True),
    **dict.fromkeys(["0", "false", "no", "n"], False),
}


def code(cell: object) -> str:
    """A status without its trimmings: 1.0 is 1, and capitals and hyphens go."""
    text = unicodedata.normalize("NFKC", str(cell)).strip().casefold()
    if re.fullmatch(r"[a-z][a-z _-]*\.?", text):
        return " ".join(words(text))
    return re.sub(r"(?<=\d)[.,]0+$", "", text)


def read_statuses(column: Column, failed: Codes, censored: Codes) -> NDArray[np.int8]:
    """Return FAILED, WORKING or FOUND_FAILED for each row."""
    kinds = known_statuses(column, failed, censored)
    if (kinds == UNKNOWN).any():
        first = column.cells[int(np.argmax(kinds == UNKNOWN))]
        problem = (
            "may mean failed or censored, and programs differ; pass failed=1 or "
            "failed=0, whichever marks a failure"
            if first in ("0", "1")
            else "is not a known status; correct it, or say what it means with "
            "failed= or censored="
        )
        column.require(kinds != UNKNOWN, problem)
    return kinds


def known_statuses(column: Column, failed: Codes, censored: Codes) -> NDArray[np.int8]:
    """As `read_statuses`, but with UNKNOWN in place of an error."""
    codes = {cell: code(cell) for cell in set(column.cells)}
    meanings = _meanings(column.heading, set(codes.values()), failed, censored)
    kinds = {cell: meanings.get(codes[cell], UNKNOWN) for cell in codes}
    return np.fromiter(map(kinds.get, column.cells), dtype=np.int8)


def _meanings(
    heading: str, present: set[str], failed: Codes, censored: Codes
) -> dict[str, int]:
    failures, survivors = _as_codes(failed), _as_codes(censored)
    if both := failures & survivors:
        raise DataError(f"failed and censored must differ; both have {sorted(both)}")
    given = dict.fromkeys(failures, FAILED) | dict.fromkeys(survivors, WORKING)
    meanings = dict(WORDS)
    flags = dict(FLAGS)
    if "t" in present:  # beside T, an F is false
        flags["f"] = False
        del meanings["f"]

    stated = {flags[c] == (kind == FAILED) for c, kind in given.items() if c in flags}
    one_failed = stated.pop() if len(stated) == 1 else one_means_failed(heading)
    # With a code such as 2 named, the column is no plain flag.
    if one_failed is not None and given.keys() <= flags.keys() | WORDS.keys():
        meanings |= {
            c: FAILED if v == one_failed else WORKING for c, v in flags.items()
        }

    # Of just two codes, naming one settles the other.
    others = present - given.keys()
    if len(present) == 2 and len(others) == 1 and not (failures and survivors):
        other = others.pop()
        if other not in MISSING:
            meanings.setdefault(other, WORKING if failures else FAILED)
    return meanings | given


def _as_codes(codes: Codes) -> set[str]:
    if codes is None:
        return set()
    several = isinstance(codes, Iterable) and not isinstance(codes, str)
    return set(map(code, codes if several else [codes]))  # type: ignore[arg-type]
