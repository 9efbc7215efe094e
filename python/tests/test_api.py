"""The docstrings, and the page that is made from them."""

import pydoc
import runpy

import pytest
from conftest import ROOT

import seawall
from seawall._solving.options import Options


def test_the_reference_is_up_to_date():
    page = runpy.run_path(ROOT / "scripts/write_api.py")["page"]()
    assert page == (ROOT / "docs/api.md").read_text(encoding="utf-8"), "run python scripts/write_api.py"


@pytest.mark.parametrize(
    ("method", "lacking"),
    [
        ("solve", set()),
        ("bounds", {"iteration_limit", "method", "big_m", "checkpoint", "initial", "certify"}),
        ("compare", set()),
        ("evaluate", {"iteration_limit", "method", "big_m", "checkpoint", "initial", "certify", "split", "mappings"}),
    ],
)
def test_help_names_every_option(method, lacking):
    text = pydoc.render_doc(getattr(seawall.Model, method))
    assert {name for name in Options.__annotations__ if f" {name}=" not in text} == lacking
    assert "gap=0.0001: The solve ends when" in text
