"""Tables as HTML and CSV."""

import io

import pandas as pd

from weibnb.presentation.latex import as_latex
from weibnb.presentation.tables import as_csv, as_html


def test_text_stays_text():
    frame = pd.DataFrame({"=head": ["=1+1", "<b>$x_1$ & 5%</b>"], "value": [-1 / 3, 2.0]})
    back = pd.read_csv(io.StringIO(as_csv(frame)), dtype=str)
    assert (back.columns[0], back.iloc[0, 0], back.iloc[0, 1]) == ("'=head", "'=1+1", repr(-1 / 3))
    assert "<b>" not in as_html(frame)
    assert r"\$x\_1\$ \& 5\%" in as_latex(frame, "caption")
