"""The figures of the notebook jubran."""

from typing import Any

import numpy as np

from weibnb.kit import (
    legend,
    look,
    panels,
    probability_paper,
)


def fits(report: Any, F: Any, chosen: Any, fits: Any, t: Any) -> Any:
    figure, (paper, curves) = panels(2, height=4)
    probability_paper(paper, t)
    curves.plot(t, 100 * F, "o", color="black", markersize=4, zorder=3)
    for axes, grid in [
        (paper, np.geomspace(t[0] / 1.3, t[-1] * 1.3, 200)),
        (curves, np.linspace(0, t[-1] * 1.3, 200)),
    ]:
        for variant, (name, fit) in enumerate(fits.items()):
            axes.plot(
                grid,
                100 * (1 - fit.reliability(grid)),
                label=name,
                **look(fit.method, variant) | {"marker": ""},
            )
        axes.set(xlabel="Time (hours)")
    picked = np.array(chosen) - 1
    paper.plot(
        t[picked],
        100 * F[picked],
        "o",
        color="black",
        fillstyle="none",
        markersize=11,
        label="TOM's two points",
    )
    curves.set(ylabel="Share failed (%)", ylim=(0, 100))
    legend(figure, 5)
    report.figure(
        "fits",
        figure,
        """The three fits on probability paper (left) and as distribution functions (right). MSE and MAE measure vertical
        distances on the right, where a miss among the earliest failures hardly counts.""",
        "The lives with the fitted lines of term omission, maximum likelihood and least squares, on two scales.",
    )
    return axes, figure, name
