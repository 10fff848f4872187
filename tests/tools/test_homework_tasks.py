"""Each task's key, worked again without the package from the files as written."""

import csv
import hashlib
import re
import warnings
from html import unescape

import numpy as np
import pytest
from scipy import optimize, special, stats

from tools.homework.__main__ import main
from tools.homework.files import KEY, TASKS

NEW = ["first-estimates", "estimators", "several"]
K10 = np.log(-np.log(0.9))


def write(folder, task, seed, names="Ana Bulić\n李雷\nBo\n"):
    """Run the command, and return each student's row of the key and folder."""
    (folder / "class.csv").write_text(names, "utf-8")
    out = folder / "out"
    main([str(folder / "class.csv"), "--out", str(out), "--task", task, "--seed", seed])
    home = out if task == "censored" else out / task
    with (home / KEY).open(encoding="utf-8-sig", newline="") as file:
        return [(r, home / "students" / r["folder"]) for r in csv.DictReader(file)]


def stated(sheet, pattern):
    """The number that the sheet prints where the pattern has #."""
    found = re.search(pattern.replace("#", r"([\d,]*\d)"), " ".join(sheet.split()))
    return int(found[1].replace(",", ""))


def root(function, low=0.05, high=60):
    return optimize.brentq(function, low, high)


def heights(shares):
    return np.log(-np.log1p(-np.asarray(shares)))


def paper(t):
    return np.log(np.sort(t)), heights((np.arange(t.size) + 0.7) / (t.size + 0.4))


def likelihood_fit(t):
    shape = root(
        lambda b: np.average(np.log(t), weights=t**b) - 1 / b - np.log(t).mean()
    )
    return shape, np.mean(t**shape) ** (1 / shape)


def better(gap, if_positive, if_negative):
    return "neither" if abs(gap) <= 2 else if_positive if gap > 0 else if_negative


def first_estimates(table, sheet):
    t = table["hours"]
    assert t.size == stated(sheet, "ran # drive")
    belts = stated(sheet, "has # new belts")
    age, run = stated(sheet, "has run for #"), stated(sheet, "lasts #")
    slope, intercept = np.polyfit(*paper(t), 1)
    matched = root(
        lambda b: (
            special.gamma(1 + 2 / b) / special.gamma(1 + 1 / b) ** 2
            - np.mean(t**2) / t.mean() ** 2
        )
    )
    shape, scale = likelihood_fit(t)
    life, constant = stats.weibull_min(shape, scale=scale), stats.expon(scale=t.mean())
    gap = 2 * (life.logpdf(t) - constant.logpdf(t)).sum() - 2
    return [
        *(slope, np.exp(-intercept / slope)),
        *(matched, t.mean() / special.gamma(1 + 1 / matched)),
        *(shape, scale, life.ppf(0.1)),
        *(belts, life.isf(0.9 ** (1 / belts))),
        *(
            age,
            run,
            (life.cdf(age + run) - life.cdf(age)) / life.sf(age),
            life.cdf(run),
        ),
        *(constant.ppf(0.1), gap, better(gap, "Weibull", "exponential")),
    ]


def menon(t):
    shape = np.pi / np.sqrt(6) / np.log(t).std(ddof=1)
    return shape, np.exp(np.log(t).mean() + np.euler_gamma / shape)


def through(ages, shares):
    slope, intercept = np.polyfit(np.log(ages), heights(shares), 1)
    return slope, np.exp(-intercept / slope)


def modified_moments(t):
    def ratio(b):
        mean, variance = stats.weibull_min.stats(b)
        return mean * (1 - t.size ** (-1 / b)) / np.sqrt(variance)

    shape = root(lambda b: ratio(b) - (t.mean() - t.min()) / t.std(ddof=1), 0.1)
    scale = t.std(ddof=1) / stats.weibull_min.std(shape)
    return shape, scale, t.mean() - stats.weibull_min.mean(shape, scale=scale)


def estimators(table, sheet):
    t = np.sort(table["minutes"])
    assert t.size == stated(sheet, "timed # repairs") == 42
    slope, intercept = np.polyfit(*paper(t)[::-1], 1)
    shape, scale = likelihood_fit(t)
    slipped = np.r_[t[0] / 60, t[1:]]
    inverse_shape, rate = likelihood_fit(1 / t)
    life = stats.weibull_min(shape, scale=scale)
    inverse = stats.invweibull(inverse_shape, scale=1 / rate)
    gap = 2 * (life.logpdf(t) - inverse.logpdf(t)).sum()
    quartiles = through(t[[10, 31]], [0.25, 0.75])  # ranks 11 and 32
    smoothed = through([t[6:9].mean(), t[31:34].mean()], [0.2, 0.8])  # about 8 and 33
    return [
        *(*menon(t), 1 / slope, np.exp(intercept)),
        *(*quartiles, *smoothed),
        *(shape, scale, np.sqrt(0.607927 * shape**2 / t.size)),
        *(menon(slipped)[0], quartiles[0], likelihood_fit(slipped)[0]),
        *modified_moments(t),
        *(inverse_shape, 1 / rate, gap, better(gap, "Weibull", "inverse Weibull")),
        *(life.ppf(0.99), inverse.ppf(0.99)),
    ]


def regression(t, failed, columns, b10=None):
    """The shape, ln η's coefficients and the peak; with `b10`, held where x = 0."""
    x = np.column_stack(columns).astype(float)

    def fall(theta):
        shape = np.exp(theta[0])
        offset = 0 if b10 is None else np.log(b10) - K10 / shape
        z = shape * (np.log(t) - offset - x @ theta[1:])
        return np.sum(np.exp(z) - failed * (np.log(shape / t) + z))

    start = np.r_[0, np.linalg.lstsq(x, np.log(t / (b10 or 1)))[0]]
    best = optimize.minimize(fall, start, jac="3-point", options={"gtol": 1e-7})
    return np.exp(best.x[0]), best.x[1:], -best.fun


def roots(t, failed, x, b10):
    """The signed root for a trial B10 life at x = 0, plain and as Severini has it."""
    shape, b, _ = regression(t, failed, [np.ones(t.size), x])
    held, (slope,), _ = regression(t, failed, [x], b10)
    rows = np.column_stack([np.log(t / b10), -np.ones(t.size), -x])

    def parts(theta):
        z, first = rows @ theta, np.outer(failed / theta[0], [1, 0, 0])
        scores = (failed - np.exp(z))[:, None] * rows + first
        information = (rows.T * np.exp(z)) @ rows + first.T @ first
        return failed * (np.log(theta[0]) + z) - np.exp(z), scores, information

    l1, s1, j1 = parts(shape * np.array([1, b[0] - np.log(b10), b[1]]))
    l0, s0, j0 = parts(np.array([held, -K10, held * slope]))
    r = np.sqrt(2 * (l1 - l0).sum())
    s0[:, 1] = l1 - l0
    det = np.linalg.det
    u = det(s1.T @ s0) / det(s1.T @ s1) * np.sqrt(det(j1) / det(j0[::2, ::2]))
    return r, r + np.log(u / r) / r


def several(table, sheet):
    t, failed, kv = table["hours"], table["status"] == "failed", table["kV"]
    assert set(t[~failed]) == {stated(sheet, "stopped the test at #")}
    use, required = stated(sheet, "work at #"), stated(sheet, "B10 life of #")
    groups = [kv == stated(sheet, p) for p in ("each of #", ", # and", r"\d and # kV")]
    assert {group.sum() for group in groups} == {stated(sheet, "tested # specimens")}
    separate = [regression(t[g], failed[g], [g[g]]) for g in groups]
    common, _, common_peak = regression(t, failed, groups)
    statistic = 2 * (sum(peak for *_, peak in separate) - common_peak)
    p_value = np.exp(-statistic / 2)  # chi-square on two degrees of freedom
    ones, stress = np.ones(t.size), np.log(kv / use)
    shape, (at_use, slope), peak = regression(t, failed, [ones, stress])
    b10 = np.exp(at_use + K10 / shape)
    z, search = stats.norm.ppf(0.95), {"a": b10 / 6, "b": 0.9 * b10, "rtol": 1e-6}
    plain = optimize.brentq(lambda q: roots(t, failed, stress, q)[0] - z, **search)
    bound = optimize.brentq(lambda q: roots(t, failed, stress, q)[1] - z, **search)
    rival_shape, (rival_at_use, _), rival = regression(t, failed, [ones, kv / use - 1])
    gap = 2 * (peak - rival)
    return [
        *(value for b, (log_scale,), _ in separate for value in (b, np.exp(log_scale))),
        *(common, statistic, p_value, "yes" if p_value <= 0.05 else "no"),
        *(shape, slope, b10),
        *(plain, bound, required, "yes" if bound >= required else "no"),
        np.exp(rival_at_use + K10 / rival_shape),
        *(gap, better(gap, "power law", "exponential law")),
    ]


@pytest.mark.parametrize("seed", ["", "spring", "resit"])
@pytest.mark.parametrize("task", NEW)
def test_the_key_is_right_for_the_files_as_written(task, seed, tmp_path):
    solve = dict(zip(NEW, [first_estimates, estimators, several], strict=True))[task]
    for row, folder in write(tmp_path, task, seed):
        table = np.genfromtxt(folder / "data.csv", None, delimiter=",", names=True)
        expected = solve(table, unescape((folder / "task.html").read_text("utf-8")))
        numbered = [heading for heading in row if heading[0].isdigit()]
        for heading, value in zip(numbered, expected, strict=True):
            if isinstance(value, str):
                assert row[heading] == value, heading
            else:
                assert float(row[heading]) == pytest.approx(value, rel=6e-4), heading


@pytest.mark.parametrize("task", TASKS)
def test_the_sheets_code_reads_the_data_without_a_warning(task, tmp_path, monkeypatch):
    [(_, folder)] = write(tmp_path, task, "spring", "Ana")
    code = re.search("<pre>(.*)</pre>", (folder / "task.html").read_text("utf-8"), re.S)
    monkeypatch.chdir(folder)
    names = {}
    with warnings.catch_warnings(action="error"):
        exec(code[1], names)
    ages = np.loadtxt("data.csv", delimiter=",", skiprows=1, usecols=0)
    assert names["data"].lower.tolist() == ages.tolist()


@pytest.mark.parametrize(
    ("task", "verdict"),
    list(zip(NEW, ["6 preferred", "6 preferred", "4 requirement shown"], strict=True)),
)
def test_a_whole_class_has_estimates_and_not_all_the_same_verdict(task, verdict):
    with warnings.catch_warnings(action="error"):
        work = [TASKS[task](str(seed)) for seed in range(20)]
    assert len({each.data for each in work}) == 20
    assert len({each.answers[verdict] for each in work}) > 1


def test_tasks_share_a_folder_and_leave_each_other_alone(tmp_path, capsys):
    before = {}
    for task in [*TASKS, *TASKS]:
        write(tmp_path, task, "spring", "Ana")
        after = {path: path.read_bytes() for path in (tmp_path / "out").rglob("*.*")}
        assert before.items() <= after.items()
        before = after
    assert len(after) == 3 * len(TASKS)
    assert not capsys.readouterr().err
    with pytest.raises(SystemExit, match="Nothing was written"):
        write(tmp_path, "several", "resit", "Ana")


@pytest.mark.parametrize(
    ("task", "digest"),
    [
        ("first-estimates", "33d78ba07d27fb57"),
        ("estimators", "dedfc5d895f8d67c"),
        ("several", "04f132f7ab5e0a1e"),
    ],
)
def test_a_seed_gives_the_same_data_whoever_else_is_listed(task, digest, tmp_path):
    *_, (row, folder) = write(tmp_path, task, "spring", "name,id\nAaron,1\nAna,007")
    # The sheet's own numbers, such as the required life, are part of the problem.
    blanks = TASKS[task](f"{task}\nspring\nid 007").blanks
    problem = (folder / "data.csv").read_bytes() + str(sorted(blanks.items())).encode()
    assert (row["name"], hashlib.sha256(problem).hexdigest()[:16]) == ("Ana", digest)
