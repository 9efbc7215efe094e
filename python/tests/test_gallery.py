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


@pytest.mark.parametrize("name", ["microgrid", "hardening", "water", "warehouses", "wind", "network", "reservoir"])
def test_a_script_prints_what_the_page_shows(name, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [name, str(tmp_path / "picture.png")])
    runpy.run_path(ROOT / f"examples/{name}.py", run_name="__main__")
    assert capsys.readouterr().out == SHOWN[name]
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_the_network_with_its_set_shrunk_to_a_point_is_pypsas_own():
    script = runpy.run_path(ROOT / "examples/network.py")
    result = script["model"](script["network"](), budget=0).solve(gap=1e-7, quiet=True)
    n = script["network"]()
    n.optimize(solver_name="highs", include_objective_constant=False, output_flag=False)
    assert result.objective == pytest.approx(n.objective, rel=1e-6)
    assert result["Generator-p_nom"].to_dict() == pytest.approx(n.generators.p_nom_opt.to_dict(), abs=1e-2)


def test_pypsa_confirms_the_networks_worst_case():
    script = runpy.run_path(ROOT / "examples/network.py")
    result = script["model"](script["network"]()).solve(quiet=True)
    n = script["network"]()
    n.generators_t.p_max_pu = -result["weather"].unstack().reindex(n.snapshots).fillna(0)
    for table, size in (
        (n.generators, "Generator-p_nom"),
        (n.storage_units, "StorageUnit-p_nom"),
        (n.lines, "Line-s_nom"),
    ):
        stem = size.partition("-")[2]
        table[f"{stem}_min"] = table[f"{stem}_max"] = result[size] + 1e-6
    n.optimize(solver_name="highs", include_objective_constant=False, output_flag=False)
    assert result.worst_found == pytest.approx(n.objective, rel=1e-6)
