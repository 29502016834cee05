"""A fit draws and shows itself."""

import io
import re
import shutil
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import weibnb

TIMES, FAILED = [17, 31, 46, 58, 83, 120], [1, 1, 0, 1, 1, 0]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_the_plot_has_the_fit_its_bounds_and_the_data():
    fit, (_, given) = weibnb.fit(TIMES, FAILED), plt.subplots()
    assert fit.plot(given) is given
    drawn = {label: artist for artist, label in zip(*given.get_legend_handles_labels(), strict=True)}
    times, percents = drawn["fit"].get_data()
    assert percents == pytest.approx(100 * stats.weibull_min.cdf(times, fit.shape, scale=fit.scale))
    assert (drawn["failures"].get_xdata().tolist(), drawn["suspensions"].get_xdata().tolist()) == (
        [17, 31, 58, 83],
        [46, 120],
    )
    edge = drawn["90% bounds"].get_paths()[0].vertices
    time = edge[10, 0]
    assert sorted(1 - edge[edge[:, 0] == time, 1] / 100) == pytest.approx(fit.reliability_bounds(time))


@pytest.mark.parametrize(
    "fit",
    [
        lambda: weibnb.fit(TIMES, method="least_squares"),
        lambda: weibnb.fit(TIMES, failed=False, method="weibayes", shape=2),
        lambda: weibnb.fit(TIMES, FAILED, entry=[0, 5, 20, 0, 30, 9]),
        lambda: weibnb.fit(TIMES, FAILED, rounded="up", step=10),
        lambda: weibnb.fit(50 + 10 * np.random.default_rng(1).weibull(1.5, 80), method="mle_3p"),
    ],
)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_every_kind_of_fit_draws_and_shows(fit):
    fit, style = fit(), dict(plt.rcParams)
    axes = fit.plot()
    axes.figure.savefig(io.BytesIO())
    assert len(axes.collections) == (fit.bounds_kind() is not None)
    assert ("lower" in fit._repr_html_().split("<tbody>")[0]) == (fit.bounds_kind() is not None)
    assert plt.rcParams["axes.grid"] == style["axes.grid"]


def test_the_display_has_bounds_and_warnings_and_keeps_text_as_text():
    fit = weibnb.fit(pd.DataFrame({"<i>$hours$</i> x": TIMES, "failed": FAILED}))
    shown = fit._repr_html_()
    b10 = [float(cell) for cell in re.findall("<td>(.*?)</td>", shown)[-6:-3]]
    assert b10 == pytest.approx([fit.b_life(10), *fit.b_life_bounds(10)], rel=1e-3)
    assert f"<td>{fit.mean_life():.2f}</td>" in shown
    assert "only 4 failures" in shown
    assert "<i>" not in shown
    assert r"\$hours\$" in fit.plot().get_xlabel()


def test_a_batch_has_no_plot_and_no_table():
    batch = weibnb.fit([TIMES, TIMES])
    assert batch._repr_html_() is None
    with pytest.raises(ValueError, match="batch"):
        batch.plot()


def test_fitting_and_showing_an_array_load_no_reader_and_no_matplotlib():
    program = "import sys, weibnb; weibnb.fit([3, 5, 9])._repr_html_(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "weibnb.fitting" in loaded
    assert [name for name in loaded if name.startswith(("matplotlib", "pandas", "weibnb.readers"))] == []


@pytest.mark.parametrize(
    ("header", "label"),
    [
        ("life (h)", "Time (h)"),
        ("km", "Life (km)"),
        ("x", "Time"),
        ("sigma [N/mm²]", "Strength (N/mm²)"),
        ("tensile_strength", "Strength"),
        ("Puncture (kV)", "Voltage (kV)"),
        ("pull-out (kN)", "Load (kN)"),
        ("gust (m/s)", "Value (m/s)"),
        ("life at 30 kV", "Time"),
    ],
)
def test_the_axis_is_named_for_what_was_measured(header, label):
    assert weibnb.fit(weibnb.read(pd.DataFrame({header: TIMES}))).plot().get_xlabel() == label


@pytest.mark.filterwarnings("error:Glyph")
def test_a_script_that_the_font_lacks_is_drawn_in_one_that_has_it():
    if not shutil.which("fc-list") or not subprocess.run(["fc-list", ":lang=zh-cn"], capture_output=True).stdout:
        pytest.skip("no Chinese font is installed")
    axes = weibnb.fit(pd.DataFrame({"life": [f"{life} 小时" for life in TIMES]})).plot()
    axes.figure.savefig(io.BytesIO())
    assert axes.get_xlabel() == "Life (小时)"


def test_a_script_that_no_font_has_is_left_out(monkeypatch):
    monkeypatch.setattr("weibnb.presentation.fonts._installed", list)
    assert weibnb.fit(pd.DataFrame({"life": [f"{life} 千次" for life in TIMES]})).plot().get_xlabel() == "Life"
