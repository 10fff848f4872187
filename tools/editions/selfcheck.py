"""Tell a student whether an answer is right, without showing the answer.

The student edition carries this file. A key is a salted hash of the answer rounded to
three significant figures. That keeps it from the eye but not from a search, so the
checks are for practice and not for marking.
"""

import hashlib
import math
from decimal import Context, Decimal

FIGURES = 3


def key_for(answer: float, salt: str) -> str:
    """The key that `check` needs."""
    return f"{salt}:{_hashed(_rounded(answer), salt)}"


def check(answer: object, key: str) -> None:
    """Print whether the answer is right."""
    print(verdict(answer, key))


def verdict(answer: object, key: str) -> str:
    """Judge an answer. The third significant figure may be out by one."""
    if answer is None or answer is ...:
        return "Not answered yet: put your number in place of None."
    try:
        number = float(answer)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return "Not yet: the answer should be one number, such as 12.3, with no unit."
    if _matches(number, key):
        return "Right."
    if _matches(number / 100, key):
        return (
            "Nearly: that is 100 times too large. "
            "If it is a percentage, give it as a share: 0.25 for 25%."
        )
    if _matches(number * 100, key):
        return (
            "Nearly: that is 100 times too small. "
            "If it is a share, give it as a percentage: 25 for 0.25."
        )
    return f"Not yet. Check the unit, and give at least {FIGURES} significant figures."


def _matches(number: float, key: str) -> bool:
    if not math.isfinite(number):
        return False
    salt, digest = key.split(":")
    rounded = _rounded(number)
    # The neighbours count, or two values astride a rounding edge would disagree.
    context = Context(prec=FIGURES)
    near = (rounded, rounded.next_minus(context), rounded.next_plus(context))
    return any(_hashed(value, salt) == digest for value in near)


def _rounded(number: float) -> Decimal:
    return Decimal(f"{number + 0.0:.{FIGURES - 1}e}")


def _hashed(value: Decimal, salt: str) -> str:
    return hashlib.sha256(f"{salt} {value.normalize()}".encode()).hexdigest()[:16]
