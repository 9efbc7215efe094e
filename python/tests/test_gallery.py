"""Each script of the gallery prints what the page shows, and draws its picture."""

import re
import runpy
import sys

import matplotlib
import pytest
from conftest import ROOT

matplotlib.use("agg")
SHOWN = dict(
    re.findall(r"^\$ python examples/(\w+)\.py\n(.*?)^```", (ROOT / "docs/gallery.md").read_text(), re.M | re.S)
)


@pytest.mark.parametrize("name", ["microgrid", "hardening", "water", "warehouses", "wind"])
def test_a_script_prints_what_the_page_shows(name, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [name, str(tmp_path / "picture.png")])
    runpy.run_path(ROOT / f"examples/{name}.py", run_name="__main__")
    assert capsys.readouterr().out == SHOWN[name]
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")
