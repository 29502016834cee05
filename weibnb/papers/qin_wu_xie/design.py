"""The paper's own settings, to tell a run that has them from one that does not."""

from collections.abc import Callable
from typing import NamedTuple

from ...lesson.report import Report
from ...lifedata.sample import Array

LIVES = [2191, 2276, 2350, 3070, 3136]

BySize = Callable[..., Array]  # a notebook's formula in the sample size


class Model(NamedTuple):
    """A three-parameter Weibull distribution."""

    shape: float
    scale: float
    location: float

    def __str__(self) -> str:
        return f"shape {self.shape:g}, scale {self.scale:g} and location {self.location:g}"


def truth(report: Report) -> Model:
    """The distribution that this run draws from."""
    return Model(*(report.parameters[name] for name in Model._fields))


def papers_envelope(report: Report) -> bool:
    """Whether the run has the paper's shape and its Eq. 6."""
    return (report.parameters["shape"], report.parameters["exponent"]) == (2, "inside")


def papers_model(report: Report) -> bool:
    """Whether the run simulates the paper's bearings, with its envelope."""
    return truth(report) == (2, 1000, 2000) and papers_envelope(report)


def papers_example(report: Report) -> bool:
    """Whether the run works the paper's example."""
    return papers_envelope(report) and sorted(report.parameters["lives"]) == LIVES
