"""The paper's own settings, to tell a run that has them from one that does not."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from ...lesson.report import Report
from ...lifedata.sample import Array
from ...simulation.study import Study

LIVES = [2191, 2276, 2350, 3070, 3136]
SIZES = list(range(1, 71))

BySize = Callable[..., Array]  # a notebook's formula in the sample size


class Model(NamedTuple):
    """A three-parameter Weibull distribution."""

    shape: float
    scale: float
    location: float

    def __str__(self) -> str:
        return f"shape {self.shape:g}, scale {self.scale:,.10g} and location {self.location:,.10g}"


def truth(report: Report) -> Model:
    """The distribution that this run draws from."""
    return Model(*(report.parameters[name] for name in Model._fields))


def shares_by(factor: str, *studies: Study) -> pd.DataFrame:
    """The share of samples with each outcome, by a factor and the sample size."""
    means = pd.concat([study.summary["mean"] for study in studies])
    return means.groupby([factor, "n", "quantity"]).first().unstack("quantity")


def papers_envelope(report: Report) -> bool:
    """Whether the run has the paper's shape and its Eq. 6."""
    return (report.parameters["shape"], report.parameters["exponent"]) == (2, "inside")


def papers_model(report: Report) -> bool:
    """Whether the run simulates the paper's bearings, with its envelope."""
    return truth(report) == (2, 1000, 2000) and papers_envelope(report)


def papers_example(report: Report) -> bool:
    """Whether the run works the paper's example."""
    return papers_envelope(report) and sorted(report.parameters["lives"]) == LIVES
