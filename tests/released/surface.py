"""Describe the package's public names, their arguments, and the project's addresses."""

import inspect
import re
from pkgutil import resolve_name


def arguments(name):
    """Each argument's name, kind and default, or None for what takes no call."""
    thing = resolve_name(name)
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(thing).parameters.values()
    ]


def make_targets(root):
    rules = re.findall(r"^([a-z][\w-]*):(?!=)", (root / "Makefile").read_text(), re.M)
    return sorted(set(rules))


def pages(root):
    return re.findall(r"(?:root|file): (\S+)", (root / "_toc.yml").read_text())
