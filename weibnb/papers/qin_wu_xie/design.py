"""The paper's own settings, to tell a run that has them from one that does not."""

from typing import NamedTuple

from ...lesson.report import Report

LIVES = [2191, 2276, 2350, 3070, 3136]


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


def papers_model(report: Report) -> bool:
    """Whether the run simulates the paper's bearings."""
    return truth(report) == (2, 1000, 2000)


def papers_example(report: Report) -> bool:
    """Whether the run works the paper's example."""
    return report.parameters["shape"] == 2 and sorted(report.parameters["lives"]) == LIVES
