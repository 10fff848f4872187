"""Open your own copies of the chapters in JupyterLab, with their results in place.

A copy that you have changed is never overwritten. If the book has corrected that
chapter since, the new version is put beside it.
"""

import argparse
import hashlib
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import nbformat
from nbformat.sign import NotebookNotary

from .editions.built import ROOT, EditionError
from .editions.chapters import Chapter, beside, chapters, edition_of, relinked

SITE = ROOT / "_build" / "html"
RECORD = ".copies.json"
BUILD = "from jupyter_book.cli.main import main; main()"


def update(folder: Path, book: list[Chapter]) -> Iterator[str]:
    """Bring the copies in a folder up to date, and say which were left alone."""
    folder.mkdir(parents=True, exist_ok=True)
    record = folder / RECORD
    given = json.loads(record.read_text("utf-8")) if record.exists() else {}
    for chapter in book:
        path, last = folder / chapter.path.name, given.get(chapter.path.name, {})
        if path.exists() and last.get("edition") == edition_of(chapter):
            continue
        if path.exists() and last.get("digest") != _digest(path):
            path = next(new for new in _spare_names(path) if not new.exists())
            yield f"Your {chapter.path.name} is kept. The book's is now in {path.name}."
        _write(chapter, path)
        given[chapter.path.name] = {
            "edition": edition_of(chapter),
            "digest": _digest(path),
        }
        record.write_text(json.dumps(given, indent=1), "utf-8")


def _spare_names(path: Path) -> Iterator[Path]:
    return (path.with_stem(f"{path.stem}-new-{number}") for number in count(1))


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _write(chapter: Chapter, path: Path) -> None:
    notebook = relinked(chapter, beside)
    nbformat.write(notebook, path)  # type: ignore[no-untyped-call]
    # Jupyter shows a slider only in a notebook that it trusts.
    NotebookNotary().sign(notebook)  # type: ignore[no-untyped-call]


def _built_chapters() -> list[Chapter]:
    try:
        return chapters(SITE)
    except EditionError:
        print("Running the chapters first. This takes a few minutes.", flush=True)
    build = subprocess.run([sys.executable, "-c", BUILD, "build", ROOT, "-q"])
    if build.returncode:
        sys.exit("The book did not build, so your copies were left as they are.")
    return chapters(SITE)


def main() -> None:
    """Update the copies, and start JupyterLab on them."""
    parser = argparse.ArgumentParser("python -m tools.read", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "my-chapters")
    folder = parser.parse_args().folder.resolve()
    if folder.is_relative_to(ROOT / "book"):
        parser.error("the copies cannot go in book/, which holds the book's source")
    for notice in update(folder, _built_chapters()):
        print(notice)
    # These settings turn off the MyST extension, which is for the book's source.
    settings = {"JUPYTER_CONFIG_PATH": str(ROOT / "tools" / "editions" / "assets")}
    lab = [sys.executable, "-m", "jupyterlab", f"--notebook-dir={folder}"]
    print(f"Your copies are in {folder}. Press Ctrl+C here when you have finished.")
    try:
        sys.exit(
            subprocess.call([*lab, folder / "index.ipynb"], env=os.environ | settings)
        )
    except KeyboardInterrupt:
        print("JupyterLab is stopping.")


if __name__ == "__main__":
    main()
