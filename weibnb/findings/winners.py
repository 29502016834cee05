"""Which method won, for the sentences about a run. A lead within Monte Carlo error is no win."""

from collections.abc import Mapping

import pandas as pd

from ..wording import listing
from .rules import cases_of


def clear_winner(scores: pd.DataFrame) -> str:
    """The method whose score is clearly the least, or "". Each has a row, of its score and its bootstrap copies."""
    scores = scores.dropna(subset=[0])
    if scores.empty:
        return ""
    best = scores[0].idxmin()
    leads = scores.drop(best).to_numpy() - scores.loc[best].to_numpy()
    return best if cases_of(leads).holding.all() else ""


def clear_winners(scores: pd.DataFrame) -> pd.Series:
    """`clear_winner` at each design point. The rows' last level is the method."""
    points = list(scores.index.names[:-1])
    return scores.groupby(points, sort=False).apply(lambda part: clear_winner(part.droplevel(points)))


def who_won(winners: pd.Series, names: Mapping[str, str] | None = None) -> str:
    """`clear_winners` as a clause. `names` may spell the methods out."""
    wins = winners[winners != ""].map(lambda method: (names or {}).get(method, method)).value_counts()
    if wins.empty:
        return "no method was ahead of the rest by more than Monte Carlo error"
    if len(winners) == 1:
        return f"the most accurate method was {wins.index[0]}"
    if wins.iloc[0] == len(winners):
        return f"the most accurate method was {wins.index[0]}, in every setting tried"
    shares = listing(f"{name} in {count}" for name, count in wins.items())
    rest = ", and no winner was clear in the rest" if wins.sum() < len(winners) else ""
    return f"the most accurate method was {shares} of the {len(winners)} settings tried{rest}"
