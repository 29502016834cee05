"""A notebook's parameters, read from its tagged cell.

The comment gives a parameter's meaning and, in square brackets, its rule:

    shapes = [0.5, 1.5]  # true shapes [levels, 0.1 to 100]
    lives = [7.0, 12.0]  # the worked example [3 to 70 values, above 0, not all equal]
    units = 20  # units on test [whole, 4 to 60]
    scale = None  # true scale; None takes the paper's [above 0]
    sampler = "quadrature"  # how posteriors are computed [quadrature or metropolis]

`levels` marks a factor of the study: its values must differ, and it counts towards the study's size.

The type comes from the comment too, since saving a notebook overwrites its values. The comments of weibnb's own
notebooks say all that there is to say. In anybody else's, the saved value settles what the comment leaves out.
"""

import ast
import io
import math
import re
import tokenize
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from ..errors import UsageError
from .study_size import check_study_size

MOST_LEVELS = 200
MOST_SCALES = 1e13  # in a location. A float has 16 digits, so this leaves three to tell lives apart.
ALWAYS_WHOLE = ("seed", "replications", "sample_sizes")  # `simulate` takes them so, in any notebook
COMPUTED = object()  # the default of a parameter whose value only the running notebook knows
_NUMBER = r"(-?[\d.,]+(?:e[-+]?\d+)?)"
_RANGE, _ABOVE = re.compile(rf"{_NUMBER} to {_NUMBER}(?=$|, )"), re.compile(rf"above {_NUMBER}")
_LENGTH = re.compile(rf"{_NUMBER} to {_NUMBER} values")


@dataclass(frozen=True)
class Parameter:
    """One parameter. `default` is its saved value, `source` that as it is written, and `is_ours` says whose rule."""

    name: str
    default: Any
    source: str
    meaning: str
    rule: str
    is_ours: bool = False

    @property
    def is_factor(self) -> bool:
        """Whether each value is a level of the study."""
        return "levels" in self.rule

    @property
    def _is_list(self) -> bool:
        stated = self.is_factor or bool(_LENGTH.search(self.rule))
        return stated or (not self.is_ours and isinstance(self.default, list))

    @property
    def _is_optional(self) -> bool:
        return "None" in self.meaning or (not self.is_ours and self.default is None)

    @property
    def _kind(self) -> type:
        """str, bool or Real."""
        if _RANGE.search(self.rule) or _ABOVE.search(self.rule):
            return Real
        if self.is_ours and not isinstance(self.default, bool):
            return str
        saved = self.default[0] if isinstance(self.default, list) and self.default else self.default
        return type(saved) if isinstance(saved, str | bool) else Real

    def convert(self, value: Any) -> Any:
        """A value, typed or as text, in the parameter's type and within its rule."""
        if value is COMPUTED:
            raise UsageError(f"{self.name} is {self.source}, which only a running notebook can work out. Write it out.")
        if self._is_optional and str(value).lower() in ("", "none", "null", "~"):
            return None
        if not self._is_list:
            return self._one(value)
        if isinstance(value, str):
            value = [part for part in re.split(r"[,\s]+", value.strip().removeprefix("[").removesuffix("]")) if part]
        values = list(value) if hasattr(value, "__len__") and not isinstance(value, Mapping) else [value]
        length = _LENGTH.search(self.rule)
        fewest, most = (int(_bound(length[1])), int(_bound(length[2]))) if length else (1, MOST_LEVELS)
        if not fewest <= len(values) <= most:
            raise UsageError(f"{self.name} takes {fewest} to {most} values, and was given {len(values)}.")
        converted = [self._one(item) for item in values]
        if self.is_factor and len(set(converted)) < len(converted):
            raise UsageError(f"{self.name} has a value twice, and must give each level once.")
        if "not all equal" in self.rule and len(set(converted)) == 1:
            raise UsageError(f"{self.name} must have at least two different values, or nothing can be fitted to it.")
        return converted

    def _one(self, value: Any) -> Any:
        if self._kind is str:
            choices = self.rule.split(" or ")
            value = str(value) if self.rule == "text" and type(value) is int else value  # such as a column's place
            if not isinstance(value, str) or (len(choices) > 1 and value not in choices):
                raise self._refusal(value, self.rule if len(choices) > 1 else "text")
            return value
        if self._kind is bool:
            if str(value).lower() not in ("true", "false"):
                raise self._refusal(value, "true or false")
            return str(value).lower() == "true"
        return self._number(value)

    def _number(self, value: Any) -> float:
        try:
            number = float(value) if isinstance(value, str | Real) and not isinstance(value, bool) else math.nan
        except (ValueError, OverflowError):
            number = math.nan
        whole = "whole" in self.rule or self.name in ALWAYS_WHOLE
        if not math.isfinite(number) or (whole and not number.is_integer()):
            raise self._refusal(value, "a whole number" if whole else "a number")
        if (within := _RANGE.search(self.rule)) and not _bound(within[1]) <= number <= _bound(within[2]):
            raise self._refusal(value, f"from {within[0]}")
        if (above := _ABOVE.search(self.rule)) and not number > _bound(above[1]):
            raise self._refusal(value, above[0])
        # A 3 or a 1e4 may be a count whose rule does not say so, and serves as well for a length. A 3.0 stays as it is.
        is_a_measure = self.is_ours and not re.search(r"(^|, )[\d,]+ to [\d,]+$", self.rule)
        has_a_point = isinstance(value, float) and re.search(r"\.\d*(?![\de])", self.source)
        return int(number) if whole or (number.is_integer() and not is_a_measure and not has_a_point) else number

    def _refusal(self, value: Any, wanted: str) -> UsageError:
        subject = f"Each value of {self.name}" if self._is_list else self.name
        return UsageError(f"{subject} must be {wanted}, not {value!r}.")


def _bound(text: str) -> float:
    return float(text.replace(",", ""))


def _value(node: ast.expr, earlier: Mapping[str, Parameter]) -> Any:
    """Work out literals, arithmetic and ranges. With no attribute and no other function, nothing else can be run."""
    if any(isinstance(part, ast.Attribute) for part in ast.walk(node)):
        return COMPUTED
    names = {name: parameter.default for name, parameter in earlier.items()}
    try:
        return eval(ast.unparse(node), names | {"__builtins__": {"list": list, "range": range}})
    except Exception:  # the notebook will show it, if it is a mistake
        return COMPUTED


def _as_written(cell: str) -> dict[str, Parameter]:
    """A comment follows its value, or stands on the line above. A name that is set twice keeps its first comment."""
    tokens = tokenize.generate_tokens(io.StringIO(cell).readline)
    comments = {token.start[0]: token for token in tokens if token.type == tokenize.COMMENT}
    found: dict[str, Parameter] = {}
    for node in ast.parse(cell).body:
        if not (isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name)):
            continue
        own = [comments[line] for line in range(node.lineno, (node.end_lineno or 0) + 1) if line in comments]
        above = [token for line, token in comments.items() if line == node.lineno - 1 and not token.start[1]]
        comment = next((token.string.lstrip("# ").rstrip() for token in own + above), "")
        meaning, _, rule = comment.rstrip("]").rpartition(" [") if comment.endswith("]") else (comment, "", "")
        if target.id in found:
            meaning, rule = found[target.id].meaning, found[target.id].rule
        source = " ".join((ast.get_source_segment(cell, node.value) or "").split())
        found[target.id] = Parameter(target.id, _value(node.value, found), source, meaning, rule)
    return found


def declared(cell: str, original: str = "") -> dict[str, Parameter]:
    """The parameters in a cell's source. `original` is that cell in the notebook of ours that this one is a copy of.

    A copy takes the original's comment, which may be of a later release, unless its reader has written another rule.
    """
    found = _as_written(cell)
    is_ours = "[whole" in original  # every notebook that comes with weibnb marks its counts
    for name, ours in _as_written(original if is_ours else "").items():
        if name in found and ours.rule and set(found[name].rule.split(", ")) <= {"", *ours.rule.split(", ")}:
            found[name] = replace(found[name], meaning=ours.meaning, rule=ours.rule, is_ours=True)
    return found


def resolved(parameters: Mapping[str, Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter's value, given or default, once the values and the study's size have been checked."""
    values = {name: parameter.convert(given.get(name, parameter.default)) for name, parameter in parameters.items()}
    factors = {"n" if name == "sample_sizes" else name: values[name] for name, p in parameters.items() if p.is_factor}
    check_study_size(values.get("replications", 2), factors)
    location, scale = values.get("location"), values.get("scale")
    if isinstance(location, float) and isinstance(scale, float) and location > MOST_SCALES * scale > 0:
        raise UsageError(
            f"location must be at most {MOST_SCALES:g} times scale, or all lives round to the same number."
        )
    return values
