"""What every task makes for one student, and the steps that the tasks share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

Answers = dict[str, float | str]


@dataclass(frozen=True)
class Assignment:
    """The data file's text, the numbers for the sheet's blanks, and the key's row."""

    data: str
    blanks: dict[str, int]
    answers: Answers


def weibull_life(uniform: Callable[[], float], shape: float, scale: float) -> float:
    """Draw a life from Python's stream, which, unlike NumPy's, is promised to last."""
    return scale * math.pow(-math.log1p(-uniform()), 1 / shape)


def recorded(age: float) -> float:
    """An age as the file gives it: to one decimal place, and never zero."""
    return max(round(age, 1), 0.1)


def rounded(answers: Mapping[str, object]) -> Answers:
    """Cut each number to four significant figures, which every processor agrees on."""
    return {
        heading: value if isinstance(value, str) else _four_figures(value)
        for heading, value in answers.items()
    }


def _four_figures(value: object) -> float:
    number = float(f"{value:.4g}")
    return int(number) if number.is_integer() else number


def yes_or_no(holds: bool) -> str:
    """A verdict for the key."""
    return "yes" if holds else "no"


def preferred(aic: dict[str, float]) -> str:
    """The one of two models whose AIC is lower by more than 2, or "neither"."""
    best, other = sorted(aic, key=lambda model: aic[model])
    return best if aic[other] - aic[best] > 2 else "neither"
