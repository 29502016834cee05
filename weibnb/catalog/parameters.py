"""A notebook's parameters, read from its tagged cell.

A default gives the type, and its comment the meaning and, in square brackets, the rule:

    shapes = [0.5, 1.5]  # true shapes [levels, 0.1 to 100]
    lives = [7.0, 12.0]  # the worked example [3 to 70 values, above 0]
    sampler = "quadrature"  # how posteriors are computed [quadrature or metropolis]

`levels` marks a factor of the study: its values must differ, and it counts towards the study's size.
A default of None is an optional number.
"""

import ast
import io
import math
import re
import tokenize
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ..errors import UsageError
from .study_size import check_study_size

MOST_LEVELS = 200
_NUMBER = r"(-?[\d.,]+(?:e-?\d+)?)"


@dataclass(frozen=True)
class Parameter:
    """One parameter. `source` is its default as the notebook writes it."""

    name: str
    default: Any
    source: str
    meaning: str
    rule: str

    @property
    def is_factor(self) -> bool:
        """Whether each value is a level of the study."""
        return "levels" in self.rule

    def convert(self, value: Any) -> Any:
        """A value, typed or as text, in the default's type and within the rule."""
        if self.default is None and (value is None or str(value).lower() in ("", "none", "null", "~")):
            return None
        if not isinstance(self.default, list):
            return self._one(value, float if self.default is None else type(self.default))
        if isinstance(value, str):
            value = [part for part in re.split(r"[,\s]+", value.strip().removeprefix("[").removesuffix("]")) if part]
        values = list(value) if hasattr(value, "__len__") and not isinstance(value, Mapping) else [value]
        size = re.search(rf"{_NUMBER} to {_NUMBER} values", self.rule)
        fewest, most = (int(_bound(size[1])), int(_bound(size[2]))) if size else (1, MOST_LEVELS)
        if not fewest <= len(values) <= most:
            raise UsageError(f"{self.name} takes {fewest} to {most} values, and was given {len(values)}.")
        kind = type(self.default[0]) if len({type(item) for item in self.default}) == 1 else float
        converted = [self._one(item, kind) for item in values]
        if self.is_factor and len(set(converted)) < len(converted):
            raise UsageError(f"{self.name} has a value twice. Give each level once.")
        return converted

    def _one(self, value: Any, kind: type) -> Any:
        if kind is str:
            choices = self.rule.split(" or ")
            if not isinstance(value, str) or (len(choices) > 1 and value not in choices):
                raise self._refusal(value, self.rule if len(choices) > 1 else "text")
            return value
        if kind is bool:
            if str(value).lower() not in ("true", "false"):
                raise self._refusal(value, "true or false")
            return str(value).lower() == "true"
        try:
            number = float(value) if isinstance(value, str | Real) and not isinstance(value, bool) else math.nan
        except (ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number) or (kind is int and not number.is_integer()):
            raise self._refusal(value, "a whole number" if kind is int else "a number")
        within = re.search(rf"{_NUMBER} to {_NUMBER}(?=$|, )", self.rule)
        if within and not _bound(within[1]) <= number <= _bound(within[2]):
            raise self._refusal(value, f"from {within[0]}")
        above = re.search(rf"above {_NUMBER}", self.rule)
        if above and not number > _bound(above[1]):
            raise self._refusal(value, above[0])
        return kind(number)

    def _refusal(self, value: Any, wanted: str) -> UsageError:
        subject = f"Each value of {self.name}" if isinstance(self.default, list) else self.name
        return UsageError(f"{subject} must be {wanted}, not {value!r}. Its default is {self.source}.")


def _bound(text: str) -> float:
    return float(text.replace(",", ""))


def _default(node: ast.expr) -> Any:
    match node:
        case ast.Call(ast.Name("list"), [ast.Call(ast.Name("range"), arguments)]):
            return list(range(*map(ast.literal_eval, arguments)))
    return ast.literal_eval(node)


def declared(cell: str) -> dict[str, Parameter]:
    """The parameters in a cell's source. A comment follows its default, or stands on the line above."""
    tokens = tokenize.generate_tokens(io.StringIO(cell).readline)
    comments = {token.start[0]: token for token in tokens if token.type == tokenize.COMMENT}
    found = {}
    for node in ast.parse(cell).body:
        if isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name):
            own = [comments[line] for line in range(node.lineno, (node.end_lineno or 0) + 1) if line in comments]
            above = [token for line, token in comments.items() if line == node.lineno - 1 and not token.start[1]]
            comment = next((token.string.lstrip("# ").rstrip() for token in own + above), "")
            meaning, _, rule = comment.rstrip("]").rpartition(" [") if comment.endswith("]") else (comment, "", "")
            found[target.id] = Parameter(target.id, _default(node.value), ast.unparse(node.value), meaning, rule)
    return found


def resolved(parameters: Mapping[str, Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter's value, given or default, once the values and the study's size have been checked."""
    values = {name: parameter.convert(given.get(name, parameter.default)) for name, parameter in parameters.items()}
    factors = {"n" if name == "sample_sizes" else name: values[name] for name, p in parameters.items() if p.is_factor}
    check_study_size(values.get("replications", 2), factors)
    return values
