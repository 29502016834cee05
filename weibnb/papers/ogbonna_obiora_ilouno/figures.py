"""The figures of the notebook ogbonna_obiora_ilouno."""

from typing import Any

import numpy as np
from scipy import special

from weibnb.kit import each_panel, legend, log_axis, look, panels, say, stream


def cv_and_shape(report: Any, location: Any, n: Any, scale: Any, seed: Any, sizes: Any) -> Any:
    def cv_of(samples):
        return samples.std(axis=1, ddof=1) / samples.mean(axis=1)

    grid = np.round(np.arange(0.3, 2.85, 0.1), 1)
    figure, places = each_panel(sizes, sharey=True)
    for axes, n in places:
        draws = (stream(seed, shape=b, n=n).weibull(b, (min(2000, 400_000 // n), n)) for b in grid)
        low, middle, high = np.transpose([np.quantile(cv_of(location + scale * d), [0.025, 0.5, 0.975]) for d in draws])
        axes.fill_between(grid, low, high, color="#AA4499", alpha=0.25, linewidth=0, label="95% of samples")
        axes.plot(grid, middle, color="#AA4499", label="median")
        axes.axhline(0.515, color="black", linestyle="--", linewidth=1, label="step 1 splits the CV")
        axes.axvline(1.45, color="black", linestyle=":", linewidth=1, label="the two classes of shape")
        axes.set(title=f"n = {n}", xlabel="True shape")
        log_axis(axes, "y")
    places[0][0].set_ylabel("Sample CV")
    legend(figure)
    report.figure(
        "cv_and_shape",
        figure,
        f"""The sample CV at scale {scale:g} and location {location:g}. Step 1 is right in the upper left and lower right
        quarters of a panel, and wrong in the other two.""",
        "The sample coefficient of variation, with a band, falling as the true shape rises.",
    )
    return axes, cv_of, figure, n, places


def norms(
    report: Any,
    IMPLIED: Any,
    RIVAL: Any,
    WRITTEN: Any,
    axes: Any,
    figure: Any,
    norm: Any,
    papers_model: Any,
    places: Any,
    printed: Any,
    shape: Any,
    shapes: Any,
) -> Any:
    STYLES = {
        WRITTEN: look("cv_algorithm"),
        IMPLIED: look("cv_algorithm", 1),
        RIVAL: look("teimouri_gupta"),
    }
    printed_norm = printed["euclidean_norm"].xs("shape", level="quantity").astype(float)
    figure, places = each_panel(shapes, columns=4, height=3.6, sharey=True)
    for axes, shape in places:
        for name, style in STYLES.items():
            axes.plot(norm[0].xs((shape, name), level=["shape", "method"]), label=name, **style)
        marks = [(n, value) for (b, n, name), value in printed_norm.items() if b == shape and name != IMPLIED]
        if marks and papers_model:
            axes.plot(*np.transpose(marks), "_", color="black", markersize=12, label="printed")
        axes.set(title=f"Shape {shape:g}", xlabel="Sample size")
        log_axis(axes, "y")
    places[0][0].set_ylabel("Euclidean norm of the RMSEs")
    legend(figure)
    report.figure(
        "norms",
        figure,
        "The norm at every design point. Lower is better.",
        "The Euclidean norm against sample size for each shape and method, with the printed values.",
    )
    return STYLES, axes, figure, name


def locations(
    report: Any,
    RIVAL: Any,
    STYLES: Any,
    WRITTEN: Any,
    axes: Any,
    by_location: Any,
    dependence: Any,
    figure: Any,
    name: Any,
    scale: Any,
    table: Any,
) -> Any:
    table = by_location[0].unstack("method")[[WRITTEN, RIVAL]]
    errors = by_location.iloc[:, 1:].std(axis=1).unstack("method")[[WRITTEN, RIVAL]].add_suffix(", SE")
    say(
        f"With the guess 2.15, the estimated location is always {1 - special.gamma(1 + 1 / 2.15):.1%} of the estimated scale. {dependence}"
    )
    report.table("locations", table.join(errors), "The Euclidean norm as the true location moves.", digits=3)

    figure, axes = panels(height=3.2)
    for name in table:
        axes.plot([f"{value:g}" for value in table.index], table[name].to_numpy(), label=name, **STYLES[name])
    axes.set(xlabel=f"True location (the scale is {scale:g})", ylabel="Euclidean norm of the RMSEs")
    log_axis(axes, "y")
    legend(figure)
    report.figure(
        "locations",
        figure,
        "The same norms. Teimouri and Gupta's errors do not depend on the location, since their estimate moves with it.",
        "The Euclidean norm of both methods against the true location.",
    )
