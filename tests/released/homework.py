"""Make the homework for one class and one seed."""

from tools.homework.__main__ import main

CLASS_LIST = "name,id\nAna Bulić,007\nJiří Dvořák,1042\n李雷,A-3\n"


def homework(folder):
    """The text of each file, by its path."""
    names, out = folder / "class.csv", folder / "out"
    names.write_text(CLASS_LIST, "utf-8")
    main([str(names), "--out", str(out), "--seed", "spring", "--encoding", "utf-8"])
    return {
        path.relative_to(out).as_posix(): path.read_bytes().decode()
        for path in sorted(out.rglob("*.*"))
    }
