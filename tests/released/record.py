"""Record what release 0.1.0 (commit ed08378) does. Never record from later code.

In a checkout of that commit, run ``PYTHONPATH=. python path/to/record.py``.
"""

import inspect
import json
import pickle
import sys
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory

import calls
import surface
from homework import homework

import weibull as wb
from weibull import plots

RECORDED = Path(__file__).with_name("recorded")


def public_names():
    names = [f"weibull.{name}" for name in wb.__all__]
    names += [f"weibull.plots.{name}" for name in plots.__all__]
    names += [
        f"weibull.datasets.{n}" for n in ("load", "names", "info", "path", "Info")
    ]
    names += ["weibull.simulation.Simulation", "weibull.simulation.Accuracy"]
    for name in list(names):
        thing = resolve_name(name)
        if inspect.isclass(thing) and not issubclass(thing, Exception):
            names += [f"{name}.{part}" for part in dir(thing) if part[0] != "_"]
    return names


def results():
    for name, call in calls.CALLS.items():
        try:
            yield name, calls.outcome(call)
        except wb.NoEstimateError:
            yield name, "NoEstimateError"
        except ValueError:  # what a method could not do, it may since have learnt
            continue


def save(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries)
    (RECORDED / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main():
    if hasattr(wb, "__version__"):
        sys.exit(f"{wb.__file__} is later than the release")
    root = Path(wb.__file__).parents[1]
    RECORDED.mkdir(exist_ok=True)
    save("names", ((name, surface.arguments(name)) for name in public_names()))
    save("results", results())
    found = {"targets": surface.make_targets(root), "pages": surface.pages(root)}
    save("project", found.items())
    with TemporaryDirectory() as folder:
        save("homework", homework(Path(folder)).items())
    objects = {name: make() for name, make in calls.PICKLED.items()}
    assert objects["fit counted"].loglik < 0  # so one fit carries a cached value
    for name, thing in objects.items():
        path = RECORDED / f"{name.replace(' ', '-')}.pickle"
        path.write_bytes(pickle.dumps(thing, protocol=4))


if __name__ == "__main__":
    main()
