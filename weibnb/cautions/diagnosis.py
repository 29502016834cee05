"""The costly questions about one sample's fit, each answered once, and only if it is asked."""

from functools import cached_property

from ..estimators.adequacy import Adequacy
from ..estimators.nonparametric import Survival
from ..lifedata.sample import LifeData
from .lack_of_fit import examine, pooled_groups, rejection
from .rounded import Rounding, coarse_rounding, pile_at_smallest


class Diagnosis:
    """What one sample says against a Weibull fit that has this location."""

    def __init__(self, data: LifeData, location: float) -> None:
        self.data, self.location = data, location

    @cached_property
    def rounding(self) -> Rounding | None:
        """Rounding that is coarse enough to move the answer."""
        return coarse_rounding(self.data)

    @cached_property
    def pile(self) -> str | None:
        """The caution for a pile of ties at the smallest life."""
        return pile_at_smallest(self.data)

    @cached_property
    def survival(self) -> Survival:
        """The estimate that assumes no model."""
        return Survival(self.data)

    @cached_property
    def pooled(self) -> list[str]:
        """A caution for each unused column that divides the lives."""
        return list(pooled_groups(self.data))

    @cached_property
    def evidence(self) -> Adequacy:
        """The test of the two-parameter Weibull. Rounding bends the plot, so rounded lives get their kindest test."""
        samples = self.rounding.readings if self.rounding and self.rounding.readings else [self.data]
        return min(map(examine, samples), key=lambda found: rejection(found) is not None)

    @cached_property
    def rejection(self) -> str | None:
        """Why the test of fit rejects the fit, if it does."""
        return rejection(examine(self.data, self.location) if self.location else self.evidence, self.data.unit)
