"""The choices that a paper leaves open, and the readings that they make."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

AS_RUN = "as run"


@dataclass(frozen=True)
class Choice:
    """Something that a replicator must decide, and the notebook's parameter that decides it.

    `options` gives each value to try a short label, the default first. `basis` says what the text has to say, and
    `guided` that the default was chosen with the printed values in view. `crossed` choices are tried in every
    combination, and the others one at a time.
    """

    parameter: str
    question: str
    options: Mapping[Any, str]
    basis: str
    guided: bool = False
    crossed: bool = True

    def label(self, value: Any) -> str:
        """A value's short label."""
        return self.options.get(value, f"{self.parameter} = {value}")


class Reading:
    """One answer to every choice, each as an attribute under its parameter's name.

    `changed` lists the choices in which it departs from the run's own reading.
    """

    def __init__(self, values: Mapping[str, Any], changed: Sequence[Choice] = ()) -> None:
        vars(self).update(values)
        self.changed = list(changed)
        self.name = " and ".join(f"{choice.parameter} = {values[choice.parameter]}" for choice in changed) or AS_RUN

    def only(self, *parameters: str) -> str:
        """A name that is the same for all readings that agree in these choices."""
        return ", ".join(f"{name} = {getattr(self, name)}" for name in parameters)

    def fits(self, name: str) -> bool:
        """Whether `only` could have given this name."""
        return name == self.only(*(part.partition(" = ")[0] for part in name.split(", ")))

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{name!r} is not one of this paper's choices.")

    def __repr__(self) -> str:
        return f"<reading: {self.name}>"

    @property
    def guided(self) -> bool:
        """Whether it departs only from defaults that were chosen with the printed values in view."""
        return bool(self.changed) and all(choice.guided for choice in self.changed)


def readings_of(choices: Sequence[Choice], parameters: Mapping[str, Any]) -> list[Reading]:
    """The run's own reading and then the others, those that change fewest choices first.

    The default reading is always among them.
    """
    own = {choice.parameter: parameters[choice.parameter] for choice in choices}
    options = {choice.parameter: list(dict.fromkeys([own[choice.parameter], *choice.options])) for choice in choices}
    crossed = [choice.parameter for choice in choices if choice.crossed]
    changes = [{name: value} for name, values in options.items() for value in values]
    changes += [dict(zip(crossed, values, strict=True)) for values in itertools.product(*(options[n] for n in crossed))]
    changes.append({choice.parameter: next(iter(choice.options)) for choice in choices})
    found = {}
    for change in [{}, *changes]:
        values = own | change
        changed = [choice for choice in choices if values[choice.parameter] != own[choice.parameter]]
        found[tuple(values.values())] = Reading(values, changed)
    return sorted(found.values(), key=lambda reading: len(reading.changed))


def how_tried(choices: Sequence[Choice], count: int) -> str:
    """Which combinations of the choices are among the readings."""
    alone = " or ".join(f"`{choice.parameter}`" for choice in choices if not choice.crossed)
    if not alone:
        return f"We try every combination of these, which makes {count} readings."
    return f"A change to {alone} is tried by itself, and the rest in every combination. That makes {count} readings."


def choices_table(choices: Sequence[Choice], own: Reading) -> pd.DataFrame:
    """Each choice, how this run makes it, and why the default is what it is."""
    rows = {}
    for choice in choices:
        value = getattr(own, choice.parameter)
        others = "; ".join(label for option, label in choice.options.items() if option != value)
        warning = " We chose the default with the printed values in view, so agreement under it is no evidence."
        rows[f"{choice.question} ({choice.parameter})"] = {
            "This run": choice.label(value),
            "Also tried": others,
            "What the paper says": choice.basis + (warning if choice.guided else ""),
        }
    return pd.DataFrame(rows).T.rename_axis("Left open (parameter)")
