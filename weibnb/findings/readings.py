"""The choices that a paper leaves open, and the readings that they make."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

AS_RUN = "as run"


@dataclass(frozen=True)
class Choice:
    """Something that a replicator must decide, and the notebook's parameter that decides it.

    Parameters
    ----------
    parameter : str
        The name of the notebook's parameter.
    question : str
        What must be decided.
    options : mapping
        Each value that the text allows, the default first, and a short label that can follow "if".
    basis : str
        What the text has to say.
    guided : bool, optional
        Whether the default was chosen with the printed values in view.
    crossed : bool, optional
        Whether it is tried in every combination with the other crossed choices, or only by itself.
    closed : bool, optional
        Whether the text rules out every other value. Such a value is a what-if: a run under it has left the paper's
        design. Otherwise a run's own value counts as one more reading.
    moot_with : mapping, optional
        Values of other parameters under which this choice changes nothing, and so is not varied.

    Examples
    --------
    >>> from weibnb.kit import Choice
    >>> options = {"benard": "ranks are medians", "mean": "ranks are means"}
    >>> list(Choice("positions", "Which ranks?", options, "It names these two.", closed=True).options)
    ['benard', 'mean']
    """

    parameter: str
    question: str
    options: Mapping[Any, str]
    basis: str
    guided: bool = False
    crossed: bool = True
    closed: bool = False
    moot_with: Mapping[str, object] = field(default_factory=dict)

    def label(self, value: object) -> str:
        """Put a value into words.

        Parameters
        ----------
        value
            One of the parameter's values.

        Returns
        -------
        str
            Its label, or the setting itself if it is not among the options.

        Examples
        --------
        >>> from weibnb.kit import Choice
        >>> ranks = Choice("positions", "Which ranks?", {"mean": "ranks are means"}, "It does not say.")
        >>> ranks.label("mean"), ranks.label("hazen")
        ('ranks are means', 'positions = hazen')
        """
        return self.options.get(value, f"{self.parameter} = {value}")


def _rules_out(choice: Choice, value: object) -> bool:
    """Whether a value is a what-if. A number between two of the options is not."""
    if not choice.closed or value in choice.options:
        return False
    return not (isinstance(value, float) and min(choice.options) < value < max(choice.options))


class Reading:
    """One answer to every choice, each as an attribute under its parameter's name.

    Attributes
    ----------
    changed : list of Choice
        The choices in which it departs from the run's own reading.
    name : str
        Those departures as text, or "as run".
    what_ifs : list of Choice
        The choices that it makes in a way that the text rules out.

    Examples
    --------
    >>> from weibnb.findings.readings import Choice, readings_of
    >>> ranks = Choice("positions", "Which ranks?", {"benard": "medians", "mean": "means"}, "It does not say.")
    >>> own, other = readings_of([ranks], {"positions": "benard"})
    >>> other.positions, other.name, own.name
    ('mean', 'positions = mean', 'as run')
    """

    def __init__(
        self, values: Mapping[str, object], changed: Sequence[Choice] = (), what_ifs: Sequence[Choice] = ()
    ) -> None:
        vars(self).update(values)
        self.changed, self.what_ifs = list(changed), list(what_ifs)
        self.name = " and ".join(f"{choice.parameter} = {values[choice.parameter]}" for choice in changed) or AS_RUN

    def only(self, *parameters: str) -> str:
        """Name what it makes of some of the choices, so that readings which agree in those can share a result.

        Parameters
        ----------
        *parameters : str
            The choices that the result depends on.

        Returns
        -------
        str
            A name that is the same for all readings that agree in these choices.

        Examples
        --------
        >>> from weibnb.findings.readings import Reading
        >>> Reading({"positions": "mean", "cutoff": 3}).only("cutoff")
        'cutoff = 3'
        """
        return ", ".join(f"{name} = {getattr(self, name)}" for name in parameters)

    def fits(self, name: str) -> bool:
        """Tell whether a result that is filed under a name belongs to this reading.

        Parameters
        ----------
        name : str
            A name from `only`, of this reading or another.

        Returns
        -------
        bool
            Whether this reading's `only` could have given it.

        Examples
        --------
        >>> from weibnb.findings.readings import Reading
        >>> Reading({"positions": "mean", "cutoff": 3}).fits("cutoff = 5")
        False
        """
        return name == self.only(*(part.partition(" = ")[0] for part in name.split(", ")))

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{name!r} is not one of this paper's choices.")

    def __repr__(self) -> str:
        return f"<reading: {self.name}>"

    @property
    def guided(self) -> bool:
        """Whether it departs only from defaults that were chosen with the printed values in view."""
        return bool(self.changed) and all(choice.guided for choice in self.changed)

    @property
    def labels(self) -> list[str]:
        """The label of each of its departures from the run's own reading."""
        return [choice.label(getattr(self, choice.parameter)) for choice in self.changed]


def readings_of(choices: Sequence[Choice], parameters: Mapping[str, object]) -> list[Reading]:
    """The run's own reading and then the others, those that change fewest choices first.

    The default reading is among them, unless the run has a what-if. That is then kept in all of them.
    """
    own = {choice.parameter: parameters[choice.parameter] for choice in choices}
    what_ifs = [choice for choice in choices if _rules_out(choice, own[choice.parameter])]
    varied = [choice for choice in choices if choice not in what_ifs]
    options = {choice.parameter: list(dict.fromkeys([own[choice.parameter], *choice.options])) for choice in varied}
    crossed = [choice.parameter for choice in varied if choice.crossed]
    changes = [{name: value} for name, values in options.items() for value in values]
    changes += [dict(zip(crossed, values, strict=True)) for values in itertools.product(*(options[n] for n in crossed))]
    changes.append({choice.parameter: next(iter(choice.options)) for choice in varied})
    found = {}
    for change in [{}, *changes]:
        values = own | change
        changed = [choice for choice in choices if values[choice.parameter] != own[choice.parameter]]
        if not any(values[name] == value for choice in changed for name, value in choice.moot_with.items()):
            found[tuple(values.values())] = Reading(values, changed, what_ifs)
    return sorted(found.values(), key=lambda reading: len(reading.changed))


def how_tried(choices: Sequence[Choice], readings: Sequence[Reading]) -> str:
    """Which combinations of the choices are among the readings."""
    if what_ifs := readings[0].what_ifs:
        names = " and ".join(f"`{choice.parameter}`" for choice in what_ifs)
        return f"The paper rules out this run's {names}. So the run is a what-if, and judges none of the claims."
    if len(readings) == 1:
        return "The paper settles each of these, so there is only one reading."
    alone = " or ".join(f"`{choice.parameter}`" for choice in choices if not choice.crossed)
    if not alone:
        return f"We try every combination that the paper allows, which makes {len(readings)} readings."
    return (
        f"A change to {alone} is tried by itself, and the rest in every combination that the paper allows. That "
        f"makes {len(readings)} readings."
    )


def choices_table(choices: Sequence[Choice], own: Reading) -> pd.DataFrame:
    """Each choice, how this run makes it, and why the default is what it is."""
    rows = {}
    for choice in choices:
        value = getattr(own, choice.parameter)
        others = "; ".join(label for option, label in choice.options.items() if option != value)
        warning = " We chose the default with the printed values in view, so agreement under it is no evidence."
        rows[f"{choice.question} ({choice.parameter})"] = {
            "This run": choice.label(value),
            "Also tried": others if others and choice not in own.what_ifs else "nothing else",
            "What the paper says": choice.basis + (warning if choice.guided else ""),
        }
    return pd.DataFrame(rows).T.rename_axis("Choice (parameter)")
