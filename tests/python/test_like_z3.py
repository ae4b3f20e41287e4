"""Each script prints the same with this package as with Debian's z3py."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPTS = sorted((Path(__file__).parent / "scripts").glob("*.py"))


def output(python, text):
    done = subprocess.run([python, "-I", "-"], input=text, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()  # the two break long lines differently


def test_there_are_enough_scripts():
    assert len(SCRIPTS) >= 20


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_script(script):
    text = script.read_text()
    expected = output("/usr/bin/python3", text.replace("from probant import", "from z3 import"))
    assert expected
    assert output(sys.executable, text) == expected
