"""What a column's heading says that it holds."""

import re
import unicodedata


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


UNITS = _set(
    "h hr hrs hour hours s sec secs seconds min mins minutes d days weeks months years "
    "yrs cycles revolutions revs miles km kilometres kilometers"
)
CALENDAR = _set("day week month year cycle")
_TIMES = _set(
    "time times ttf life lives lifetime lifetimes lifespan duration durations age ages "
    "runtime uptime mileage odometer exit"
)
ENDS = _set("end stop")
_FILLERS = _set(
    "in of at the is has was flag indicator code bound bounds limit interval"
)
_FAILED = _set("event failed failure fail dead died death broken observed")
_CENSORED = _set("censored suspended suspension survived running working alive")
# A 1 under these means censored in some programs and failed in others.
_CENSORING = _set("censor censoring cens censorship suspensions survivors")
_STATUSES = _set("status state outcome result condition delta")
_COUNTS = _set("count counts quantity qty frequency freq n")
_MAYBE_COUNTS = _set("number num units weight weights wt failures amount")
_ENTRIES = _set("entry entered enter truncation truncated trunc")
_MAYBE_ENTRIES = _set(
    "start started starting tstart begin beginning initial first install installed "
    "installation purchase purchased enrolment enrollment baseline prior previous "
    "entrance entering inspected onset delayed t0 time0 age0 tl"
)
_LOWERS = _set("lower low lo lb left l from after")
_UPPERS = _set("upper high hi ub right r to before")
_LABELS = _set("id no nr serial index row date timestamp name notes comment comments")
_IDS = _set("id serial sn name index row tag")
_THINGS = _set("unit specimen sample item part subject patient asset")
_NUMBERS = _set("no nr num number")
_TALLIES = {
    "failures": _FAILED | _set("failures fails deaths events"),
    "withdrawn": _set(
        "censored censor suspended suspension suspensions withdrawn withdrawals"
    ),
    "working": _set("survivors survived surviving running working alive unfailed"),
    "removed": _set("removed removals"),
    "all": _set("risk tested inspected exposed"),
}
_DATES = {
    "failure": _FAILED - {"observed"},
    "end": ENDS | _set("removed removal"),
    "start": _set("start started install installed installation commissioned service"),
}


def words(text: str) -> list[str]:
    """Lower-case words, however they were joined: ``TimeToFailure``, ``time_h``."""
    spaced = re.sub(
        "(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text)
    )
    return re.findall(r"[^\W_]+", spaced.casefold())


def bare_words(heading: str) -> list[str]:
    """The words of a heading without its unit or remark in brackets."""
    return words(re.sub(r"[(\[][^()\[\]]*[)\]]", " ", heading)) or words(heading)


def role(heading: str) -> str | None:
    """The argument of `read_life_data` that a heading suggests.

    A question mark follows a mere hint. A "label" is neither an age nor a count.
    """
    every, bare = set(words(heading)), set(bare_words(heading))
    phrase = " ".join(bare_words(heading))
    core = bare - _FILLERS - UNITS
    timed = bool(bare & (_TIMES | UNITS))
    if re.match(r"(number|num|no) (of units|of items|in state)$", phrase):
        return "count"
    if re.match(r"(number|num|no) of ", phrase) and not timed:
        return "count?"
    if (bare & _LABELS or phrase.endswith(" number")) and not timed:
        return "label"
    if core == {"last", "inspected"}:
        return "lower"
    if every & _ENTRIES:
        plain = core - _TIMES <= _ENTRIES | {"left", "delayed", "study"}
        return "entry" if plain else "entry?"
    if every & _MAYBE_ENTRIES:
        return "entry?"
    if len(side := core - _TIMES - {"t"}) == 1 and side <= _LOWERS | _UPPERS:
        return "lower" if side <= _LOWERS else "upper"
    if every & (_CENSORED | _CENSORING) and not timed:
        return "status"
    if bare & _TIMES or core == {"t"} or (core and core <= ENDS):
        only_survivors = core & (_CENSORED | _CENSORING) - {"running", "working"}
        return "status" if only_survivors and not core & _FAILED else "time"
    if timed and (not core or core <= _FAILED | {"to", "operating", "running"}):
        return "time"
    if ("weight" in bare and every != bare) or "hz" in every:  # a mass, or a rate
        return None
    if not timed and bare & (_COUNTS | _MAYBE_COUNTS) and "y" not in bare:
        plain = core <= _COUNTS | {"number", "unit", "units", "items"}
        return "count" if plain and core - _MAYBE_COUNTS - {"unit"} else "count?"
    if core and core <= _STATUSES | _FAILED | {"unit", "type", "f", "or", "y", "n"}:
        return "status" if core & (_STATUSES | _FAILED) else None
    if core & (_STATUSES | _FAILED) and not timed:
        return "status?"
    return "time?" if every & UNITS else None


def tally(heading: str) -> str | None:
    """Which units a column of a life table would count under this heading."""
    counting = _COUNTS | _NUMBERS | {"unit", "units", "items"}
    bare = bare_words(heading)
    if "%" in heading or bare == ["risk"] or _NUMBERS.intersection(bare[-1:]):
        return None  # "Failure number" numbers the rows
    core = set(bare) - _FILLERS - counting
    kinds = (kind for kind, known in _TALLIES.items() if core and core <= known)
    return next(kinds, None)


def date_role(heading: str) -> str | None:
    """Whether a column of dates under this heading is a start, an end or a failure."""
    core = set(bare_words(heading)) - _FILLERS - {"date", "time", "on", "timestamp"}
    return next(
        (role for role, known in _DATES.items() if core and core <= known), None
    )


def is_id(heading: str) -> bool:
    """Whether a heading names the units. A bare "No." may as well count them."""
    bare = bare_words(heading)
    numbered = len(bare) > 1 and bare[-1] in _NUMBERS and "total" not in bare
    plain = _IDS.intersection(bare) or (bare and _THINGS.issuperset(bare))
    return bool(
        plain or (numbered and not tally(bare[-2]) and role(heading) != "count")
    )


def one_means_failed(heading: str) -> bool | None:
    """What a 1, or a yes, stands for under a heading; None if it does not say."""
    core = set(bare_words(heading)) - _FILLERS - {"right", "unit", "still", "y", "n"}
    plain = re.sub(r"(?i)1\s*[=:]\s*(yes|true)|0\s*[=:]\s*(no|false)\b", "", heading)
    if re.search(r"[01]\s*[=:]|[=:]\s*[01]", plain):
        return _from_key(heading)
    if core and core <= _FAILED:
        return True
    return False if core and core <= _CENSORED else None


def _from_key(heading: str) -> bool | None:
    """Follow a key such as ``status (1 = failed)``."""
    key = re.findall(r"([01])\s*[=:]\s*([a-z]+)", heading.casefold())
    meanings = {
        (digit == "1") == (word in _FAILED)
        for digit, word in key
        if word in _FAILED | _CENSORED
    }
    return meanings.pop() if len(meanings) == 1 else None
