"""The report in a real browser, the plot, and the bounds."""

import json
import re
import shutil

import matplotlib
import numpy as np
import pytest
from conftest import assert_optimum, example, shop, stopped
from playwright.sync_api import sync_playwright
from test_model import command

import seawall

matplotlib.use("agg")


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert path, "these tests need Chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def shown(browser, path, width):
    """The page, which must ask for nothing, say nothing on the console, and fit the width."""
    page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("console", lambda message: events.append(message.text))
    page.goto(path.as_uri())
    assert events == [path.as_uri()]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    return page


@pytest.mark.parametrize("width", [340, 1200])
def test_the_page_has_every_part(browser, tmp_path, width):
    assert command("solve", example("induced-demand.lp"), "--report", tmp_path / "page.html").returncode == 0
    page = shown(browser, tmp_path / "page.html", width)
    assert page.inner_text("h1") == "With this decision, the cost is at most 845 in every scenario."
    titles = [
        "The decision",
        "The worst case",
        "The response",
        "The cost by stage",
        "How the bounds closed in",
        "Assumptions",
    ]
    assert page.locator("h2").all_inner_texts() == titles
    assert page.locator("svg .bound title").all_text_contents() == ["bound 660", "bound 795", "bound 845"] * 2
    assert page.locator("tr", has_text="drawn_west").inner_text().split() == ["drawn_west", "20", "10", "45"]
    costs = page.locator("section", has_text="The cost by stage").locator("td.n").all_inner_texts()
    assert float(costs[0]) + float(costs[1]) == float(costs[2]) == 845


@pytest.mark.parametrize("width", [340, 1200])
def test_a_managers_page(browser, tmp_path, width):
    m, towns = seawall.Model(), ["Ash", "Bay"]
    stock, truck = m.first_stage("stock", towns), m.recourse("truck", towns)
    m.require(stock + truck >= m.uncertain("demand", towns, within=seawall.Budget([45.3, 35], [10, 7], 1)), name="meet")
    m.minimize(7.1301 * stock.sum() + 9.7 * truck.sum())
    plans = m.compare(scenarios=[[44, 36], [52, 35], [47, 45]], explain=True)
    plans.report(tmp_path / "page.html", title="Water <2031>", unit="EUR")
    page = shown(browser, tmp_path / "page.html", width)
    assert page.title() == page.inner_text(".title") == "Water <2031>"
    assert "7.71 EUR better" in page.inner_text("h1")
    titles = {
        "The two plans over the scenarios, in EUR",
        "What drives the worst case, in EUR",
        "The constraints that bind",
    }
    assert titles < set(page.locator("h2").all_inner_texts())
    assert not re.search(r"\.up|\.down|\d\.\d{4}\b.*EUR", page.inner_text("body"))
    assert page.locator("table.ranges td:last-child").count() == page.locator("table.ranges .bar").count() == 4


def test_names_stay_text(browser, tmp_path):
    names = ["<script>document.title='run'</script>", '"><img src=x>', "&lt;" + "long" * 80, "a  b"]
    m = shop()
    for name in names:
        m.uncertain(name, lower=1, upper=1)
    m.solve().report(tmp_path / "page.html")
    page = shown(browser, tmp_path / "page.html", 340)
    assert set(names) <= set(page.locator("td.name").all_inner_texts())
    assert page.locator("script, img").count() == 0
    m.first_stage("\x1b[2J\n")
    assert "?[2J?" in repr(m.solve())


def test_ten_thousand_variables_fit_a_few_screens(browser, tmp_path):
    m = shop()
    m.first_stage(
        "flow", (100, 100), lower=np.arange(10_000).reshape(100, 100), upper=np.arange(10_000).reshape(100, 100)
    )
    m.solve().report(tmp_path / "page.html")
    page = shown(browser, tmp_path / "page.html", 1200)
    assert page.evaluate("document.documentElement.scrollHeight") < 2000
    page.get_by_text("10,000 variables: 9,999 from 1 to 9,999, the rest at 0").click()
    assert page.get_by_text("flow[99,99]").is_visible()


def test_a_result_with_no_decision_has_a_page_too(browser, tmp_path):
    m = shop()
    m.require(m["buy"] <= 0.5)
    m.solve().report(tmp_path / "page.html")
    page = shown(browser, tmp_path / "page.html", 340)
    assert page.inner_text("h1") == "No decision is admissible."
    assert "Scenario 1" in page.inner_text("body")
    assert "No decision was proven" in m.solve(time_limit=0).report()._repr_html_()


@pytest.mark.parametrize(("proven", "headline"), [(False, "No decision was proven"), (True, "at most 28")])
def test_a_candidate_stands_apart_as_not_proven(browser, tmp_path, proven, headline):
    stopped(shop().solve(), proven).report(tmp_path / "page.html")
    page = shown(browser, tmp_path / "page.html", 340)
    assert headline in page.inner_text("h1")
    assert "Not proven: with the candidate decision below, the cost is 25 " in page.inner_text("header")
    assert ("The decision" in page.locator("h2").all_inner_texts()) == proven
    section = page.locator("section", has_text="The candidate, which is not proven")
    assert section.locator("tr", has_text="stock").inner_text().split() == ["stock", "5"]


def test_the_plot_shows_both_bounds():
    by_iteration, _ = seawall.read(example("induced-demand.lp")).solve().plot().axes
    assert [list(line.get_ydata()) for line in by_iteration.lines] == [[1200, 920, 845], [660, 795, 845]]


def test_bounds_match_the_command(backend):
    path = example("induced-demand.lp")
    m = seawall.read(path)
    insights = {"split": m["bold_*"], "mappings": [[m["bold_east"] == m["shop_east"], m["bold_west"] == 0]]}
    bounds = m.bounds(backend=backend, **insights)
    flags = ["--split", "bold_*", "--mapping", "bold_east = shop_east; bold_west = 0"]
    printed = json.loads(command("bounds", path, *flags, "--json", "-").stdout)
    for side in ("lower", "upper"):
        assert list(getattr(bounds, side)) == list(printed[side])
        ours, theirs = (np.array(list(values.values()), float) for values in (getattr(bounds, side), printed[side]))
        np.testing.assert_allclose(ours, theirs, rtol=2e-4)
    assert bounds.lower["w_R"] < bounds.lower["split"] <= 845 < bounds.upper["static_policy"]
    assert "depends on the decision" in repr(bounds)
    assert_optimum(m.solve(backend=backend, **insights), 845)
