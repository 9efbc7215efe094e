"""Runs what the manual shows, a page at a time and in order.

A block of `lp NAME` is saved under that name. In a `console` block each command must print what follows it, where
`...` stands for any lines and times may differ. In a `python` block, a `print` must print what its comment says.
"""

import os
import pathlib
import re
import runpy
import subprocess

import matplotlib
import numpy as np
import pytest
from conftest import ROOT

import seawall

matplotlib.use("agg")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def timeless(text):
    return re.sub(r" +\d+\.\d\d( s\)|$|(?=  ))", "", text, flags=re.MULTILINE).strip()


def run_commands(block):
    folder = pathlib.Path(seawall.__file__).parents[1] / "bin"
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        environment = os.environ | {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run(
            command, shell=True, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        pattern = ".*".join(re.escape(part.strip()) for part in timeless(expected).split("..."))
        assert re.fullmatch(pattern, timeless(done.stdout), re.DOTALL), f"{command}\n{done.stdout}"


def run_python(block, names):
    printed = []
    names["print"] = lambda *values: printed.append(" ".join(map(str, values)))
    exec(block, names)
    assert printed == re.findall(r"^print\(.*\)  # (.*)$", block, re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_says_what_happens(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    names = {}
    for kind, name, block in BLOCK.findall(page.read_text()):
        if kind == "lp" and name:
            (tmp_path / name).write_text(block)
        elif kind == "console":
            run_commands(block)
        elif kind == "python":
            run_python(block, names)
        elif kind == "cpp":
            # The test of the installed package builds and runs that file.
            assert block in (ROOT / "examples/depots.cpp").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_its_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_affine_rule_costs_more_than_the_optimum():
    example = runpy.run_path(ROOT / "examples/lot_sizing.py")
    places = np.random.default_rng(1).uniform(0, 10, (6, 2))
    distance = np.linalg.norm(places[:, None] - places, axis=2)
    model = example["seawall_model"](distance, 50)
    affine = example["by_affine_rule"](distance, 50)
    assert model.solve().objective < affine == pytest.approx(model.bounds().upper["affine_policy"], rel=1e-4)
