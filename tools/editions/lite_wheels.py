"""Pack installed pure-Python packages as wheels, for Python in the browser.

So the browser gets the versions that the book was built with, and no network is needed.
"""

import base64
import hashlib
import re
from collections.abc import Iterator
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from .built import EditionError

LEFT_OUT = {"__pycache__", "tests", "benchmarks"}
LICENCE = re.compile(r"LICEN[CS]E|AUTHORS")
WHEEL = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def pack(name: str, package: str, folder: Path) -> Path:
    """Write the wheel of distribution `name`, which is imported as `package`."""
    files = dict(_sources(package))
    installed = distribution(name)
    stem = f"{name.replace('-', '_')}-{installed.version}"
    for file in installed.files or []:
        if LICENCE.match(file.name):
            files[f"{stem}.dist-info/licenses/{file.name}"] = file.read_binary()
    metadata = installed.read_text("METADATA") or installed.read_text("PKG-INFO") or ""
    return _write(stem, metadata, files, folder)


def pack_module(name: str, source: str, folder: Path) -> Path:
    """Write a wheel that holds one module."""
    metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n"
    return _write(f"{name}-1", metadata, {f"{name}.py": source.encode()}, folder)


def _write(stem: str, metadata: str, files: dict[str, bytes], folder: Path) -> Path:
    info = f"{stem}.dist-info"
    files = files | {f"{info}/METADATA": metadata.encode(), f"{info}/WHEEL": WHEEL}
    record = [f"{path},{_digest(data)},{len(data)}\n" for path, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()

    folder.mkdir(parents=True, exist_ok=True)
    wheel = folder / f"{stem}-py3-none-any.whl"
    with ZipFile(wheel, "w") as archive:
        for path, data in files.items():
            archive.writestr(ZipInfo(path), data, ZIP_DEFLATED)
    return wheel


def _sources(package: str) -> Iterator[tuple[str, bytes]]:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise EditionError(f"{package} is not installed. Run `make editions`.")
    root = Path(spec.origin).parent
    for path in sorted(root.rglob("*")):
        inside = path.relative_to(root.parent)
        if path.is_file() and LEFT_OUT.isdisjoint(inside.parts):
            yield inside.as_posix(), path.read_bytes()


def _digest(data: bytes) -> str:
    encoded = base64.urlsafe_b64encode(hashlib.sha256(data).digest())
    return f"sha256={encoded.decode().rstrip('=')}"
