"""Homework handed out under release 0.1.0 can be made again, with its key."""

import json
from pathlib import Path

from tests.released.homework import homework

RECORDED = Path(__file__).parents[1] / "released/recorded/homework.json"


def test_a_class_and_a_seed_give_the_same_files(tmp_path):
    assert homework(tmp_path) == json.loads(RECORDED.read_text())
