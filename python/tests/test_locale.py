"""The locale of the calling program changes no number."""

import locale
import shutil
import subprocess

import pytest

import seawall


@pytest.fixture
def _decimal_comma(tmp_path, monkeypatch):
    if not shutil.which("localedef"):
        pytest.skip("no locale can be made here")
    source = tmp_path / "source"
    source.write_text('LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
    # It complains of the other categories, and writes this one.
    subprocess.run(["localedef", "-c", "-i", source, tmp_path / "comma"], capture_output=True, check=False)
    if not (tmp_path / "comma" / "LC_NUMERIC").exists():
        pytest.skip("no locale can be made here")
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "comma")
    yield
    locale.setlocale(locale.LC_NUMERIC, before)


@pytest.mark.usefixtures("_decimal_comma")
def test_a_decimal_comma_cuts_off_no_digits(tmp_path):
    assert locale.localeconv()["decimal_point"] == ","
    path = tmp_path / "shop.lp"
    path.write_text("Minimize\n cost: x + 1.5 y\nSubject To\n meet: x + y >= 2\nBounds\n x <= 1\nEnd\n")
    m = seawall.read(path, first_stage="x", vary="rhs meet by 25% as demand")
    result = m.explain(m.solve(quiet=True), quiet=True)
    assert list(result.uncertain_values.values()) == [2.5]
    assert result.duals == {"meet": 1.5}
    assert list(result.drivers.values()) == [0.75]
