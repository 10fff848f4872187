"""The package as someone outside the checkout gets it."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
from scipy import stats

import weibull as wb

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
OFFLINE = ("--no-index", "--no-build-isolation", "--no-deps", "--no-cache-dir")
USE = """
import matplotlib.style
import weibull as wb
from weibull import plots

matplotlib.style.use(plots.STYLE)
print(wb.__file__)
print(wb.fit(wb.datasets.load("ball_bearings")).shape)
"""


def run(*command, cwd, **variables):
    # A git hook sets GIT_DIR, which would aim these commands at the real repository.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("GIT_")}
    done = subprocess.run(
        command, cwd=cwd, env=environment | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_in(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        path for path in found if not re.search(r"(^|/)(\.|__pyc)", path.as_posix())
    }


def wheel(source):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", "dist", ".", cwd=source)
    (path,) = (source / "dist").glob("weibull_textbook-*-py3-none-any.whl")
    return str(path)


def git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", *author, "commit", "--no-gpg-sign", "-m", "Start", cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("route", [wheel, git_url])
def test_installed_package_is_whole_and_fits_a_data_set(route, tmp_path):
    source, target = tmp_path / "source", tmp_path / "installed"
    for name in ("weibull", "book", "tools"):
        shutil.copytree(ROOT / name, source / name)
    for name in (
        "pyproject.toml",
        "README.md",
        ".gitignore",
        *PROJECT["license-files"],
    ):
        shutil.copy(ROOT / name, source)
    run(*PIP, "install", *OFFLINE, "--target", target, route(source), cwd=tmp_path)
    shutil.rmtree(source / "weibull")

    installed = files_in(target / "weibull")
    assert {Path("py.typed"), Path("plots/book.mplstyle")} <= installed
    assert installed == files_in(ROOT / "weibull")
    assert [path.name for path in target.iterdir() if not path.suffix] == ["weibull"]

    printed = run(sys.executable, "-c", USE, cwd=tmp_path, PYTHONPATH=str(target))
    origin, shape = printed.splitlines()
    assert Path(origin).is_relative_to(target)
    lives = wb.datasets.load("ball_bearings").failures
    expected = stats.weibull_min.fit(lives, floc=0)[0]
    assert float(shape) == pytest.approx(expected, rel=1e-4)  # SciPy's own tolerance


def test_import_leaves_the_heavy_libraries_alone():
    script = "import sys, weibull; print(*sys.modules)"
    loaded = set(run(sys.executable, "-c", script, cwd=ROOT).split())
    assert "weibull.fitting" in loaded
    assert not loaded & {"matplotlib", "sympy", "scipy.stats"}


def requirements(name):
    lines = (ROOT / name).read_text("utf-8").splitlines()
    bare = (line.partition("#")[0].strip() for line in lines)
    return [Requirement(line) for line in bare if line and not line.startswith("-")]


def pins(name):
    """The versions that a file asks for on this platform."""
    return {
        canonicalize_name(entry.name): next(iter(entry.specifier)).version
        for entry in requirements(name)
        if not entry.marker or entry.marker.evaluate()
    }


LOCKS = ["requirements.txt", "requirements-checks.txt", "requirements-editions.txt"]


@pytest.mark.parametrize("name", LOCKS[1:])
def test_the_locks_agree_where_they_overlap(name):
    book, other = pins(LOCKS[0]), pins(name)
    assert {x: other[x] for x in other if x in book} == {
        x: book[x] for x in book if x in other
    }


@pytest.mark.parametrize("name", [*LOCKS, "tests/requirements-oldest.txt"])
def test_every_requirement_is_pinned_and_names_no_host(name):
    entries = requirements(name)
    assert entries
    assert [e for e in entries if not re.fullmatch(r"==[\w.]+", str(e.specifier))] == []
    assert "://" not in (ROOT / name).read_text("utf-8")


def test_lock_covers_what_is_asked_for_and_all_that_it_needs():
    locked = pins("requirements.txt")
    own = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["excel"]
    wanted = requirements("requirements.in") + [Requirement(line) for line in own]
    for name in locked:
        needs = map(Requirement, metadata.requires(name) or [])
        wanted += [n for n in needs if not n.marker or n.marker.evaluate({"extra": ""})]
    for entry in wanted:
        version = locked.get(canonicalize_name(entry.name))
        assert version, f"{entry} is not locked; run `make lock`"
        assert entry.specifier.contains(version, prereleases=True), entry


def test_oldest_versions_are_those_that_the_package_claims():
    oldest = pins("tests/requirements-oldest.txt")
    for entry in map(Requirement, PROJECT["dependencies"]):
        (floor,) = entry.specifier
        assert Version(oldest[entry.name]).release[:2] == Version(floor.version).release
