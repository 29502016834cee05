"""Everything that a notebook imports besides `weibnb` itself."""

from typing import TYPE_CHECKING

from .lazy import on_first_use

if TYPE_CHECKING:  # for editors and mypy
    from .catalog.notebooks import example
    from .classroom.student.homework import Homework
    from .estimators.adequacy import adequacy
    from .estimators.batch_regression import regression_lines
    from .estimators.bayes import posterior_mean_b10
    from .estimators.metropolis import metropolis
    from .estimators.posterior_grid import cut_off_means, informed_means, log_mean_b10
    from .estimators.term_omission import nearest_line
    from .findings.readings import Choice
    from .findings.rules import Evidence, refuted
    from .lesson.report import Report, show
    from .presentation.probability_paper import probability_paper
    from .presentation.style import each_panel, legend, log_axis, look, panels
    from .presentation.text import listing, literal, number, say
    from .simulation.blocks import stream
    from .simulation.life_tests import b10_miss, fleet_tests, stopped_tests
    from .simulation.study import simulate
else:
    __getattr__, __dir__ = on_first_use(
        __name__,
        {
            "Choice": "findings.readings",
            "Evidence": "findings.rules",
            "Homework": "classroom.student.homework",
            "Report": "lesson.report",
            "adequacy": "estimators.adequacy",
            "b10_miss": "simulation.life_tests",
            "cut_off_means": "estimators.posterior_grid",
            "each_panel": "presentation.style",
            "example": "catalog.notebooks",
            "fleet_tests": "simulation.life_tests",
            "informed_means": "estimators.posterior_grid",
            "legend": "presentation.style",
            "listing": "presentation.text",
            "literal": "presentation.text",
            "log_axis": "presentation.style",
            "log_mean_b10": "estimators.posterior_grid",
            "look": "presentation.style",
            "metropolis": "estimators.metropolis",
            "nearest_line": "estimators.term_omission",
            "number": "presentation.text",
            "panels": "presentation.style",
            "posterior_mean_b10": "estimators.bayes",
            "probability_paper": "presentation.probability_paper",
            "refuted": "findings.rules",
            "regression_lines": "estimators.batch_regression",
            "say": "presentation.text",
            "show": "lesson.report",
            "simulate": "simulation.study",
            "stopped_tests": "simulation.life_tests",
            "stream": "simulation.blocks",
        },
    )

__all__ = [
    "Choice",
    "Evidence",
    "Homework",
    "Report",
    "adequacy",
    "b10_miss",
    "cut_off_means",
    "each_panel",
    "example",
    "fleet_tests",
    "informed_means",
    "legend",
    "listing",
    "literal",
    "log_axis",
    "log_mean_b10",
    "look",
    "metropolis",
    "nearest_line",
    "number",
    "panels",
    "posterior_mean_b10",
    "probability_paper",
    "refuted",
    "regression_lines",
    "say",
    "show",
    "simulate",
    "stopped_tests",
    "stream",
]
