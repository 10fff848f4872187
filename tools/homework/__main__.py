"""Write a data set and a task sheet for each student, and a key for the instructor."""

import argparse
import sys
from pathlib import Path

from .class_list import HomeworkError, read
from .files import DEFAULT, KEY, TASKS, contents, save, task_folder


def main(arguments: list[str] | None = None) -> None:
    """Run the command."""
    parser = argparse.ArgumentParser("python -m tools.homework", description=__doc__)
    parser.add_argument(
        "class_list",
        type=Path,
        help='a text file with a name on each line, or a CSV file with a "name" column '
        '(or "first name" and "last name") and perhaps an "id" column',
    )
    parser.add_argument(
        "--task",
        choices=TASKS,
        default=DEFAULT,
        help="first-estimates is on Chapters 1 to 7, estimators on 8 to 17, censored "
        "(the default) on 18 to 20, and several on 22 to 24",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("homework"),
        metavar="DIR",
        help="where to write (default: homework). A task other than censored goes "
        "into a folder of its own name there",
    )
    parser.add_argument(
        "--seed",
        default="",
        metavar="TEXT",
        help="any text; another gives everyone new data. Keep it to yourself, since "
        "with it a student can make the key",
    )
    parser.add_argument("--encoding", help="for a list in a code page, such as cp1250")
    options = parser.parse_args(arguments)
    out = task_folder(options.out, options.task)
    try:
        students, title = read(options.class_list.read_bytes(), options.encoding)
    except HomeworkError as error:
        sys.exit(f"{options.class_list}: {error}.")
    except OSError as error:
        sys.exit(f"{options.class_list}: {error.strerror}.")
    try:
        notes = save(contents(students, options.seed, options.task), out)
    except HomeworkError as error:
        sys.exit(f"{error}.")
    except OSError as error:
        sys.exit(f"{error.filename or out}: {error.strerror}.")
    for note in [
        f"Passed over, as a title or headings: {line}" for line in title
    ] + notes:
        print(note, file=sys.stderr)
    print(f"Students: {len(students)}, a folder each in {out / 'students'}")
    # A lone heading in an unknown language cannot be told from a name.
    print(f"The first is {students[0].name!r}. If that is a heading, delete its line.")
    print(f"Answer key: {out / KEY}")


if __name__ == "__main__":
    main()
