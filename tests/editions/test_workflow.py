"""The workflow that publishes the site."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[2]
WORKFLOW = ROOT / ".github" / "workflows" / "pages.yml"
JOBS = yaml.safe_load(WORKFLOW.read_text("utf-8"))["jobs"]
STEPS = JOBS["build"]["steps"]


def validate(path):
    schema = ["--builtin-schema", "vendor.github-workflows"]
    command = [sys.executable, "-m", "check_jsonschema", *schema, path]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.editions
def test_workflow_follows_the_schema():
    result = validate(WORKFLOW)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.editions
def test_schema_refuses_a_misspelt_key(tmp_path):
    spoilt = tmp_path / "pages.yml"
    spoilt.write_text(WORKFLOW.read_text("utf-8").replace("runs-on", "run-on"), "utf-8")
    result = validate(spoilt)
    assert result.returncode == 1
    assert "runs-on" in result.stdout


@pytest.mark.editions
def test_make_has_the_targets_that_the_workflow_names():
    commands = [step.get("run", "").split() for step in STEPS]
    named = {word for words in commands if words[:1] == ["make"] for word in words[1:]}
    makefile = (ROOT / "Makefile").read_text("utf-8")
    assert {"test", "editions"} <= named
    assert named <= set(re.findall(r"(?m)^([\w-]+):", makefile))


def test_only_a_tested_site_is_published():
    assert STEPS[-1]["uses"].startswith("actions/upload-pages-artifact@")
    assert JOBS["publish"]["needs"] == "build"
    assert not any(step.keys() & {"if", "continue-on-error"} for step in STEPS)
