"""A pandas DataFrame, read as a file is."""

import re
from typing import TYPE_CHECKING

from . import vocabulary as known
from .numerals import IN_HOURS, cell_text
from .rows import Rows
from .vocabulary import role, words

if TYPE_CHECKING:
    import pandas as pd


def names_lives(frame: "pd.DataFrame") -> bool:
    """Whether a frame's headers name lives, so that a row is a unit. Otherwise it is a batch, with a sample per row."""
    headers = [header for header in frame.columns if isinstance(header, str)]
    roles = {header: role(header) for header in headers}
    lives = [header for header in headers if roles[header] == "time"]
    stems = {re.sub(r"\d+|(?<=[ _])[a-zA-Z]$", "", header) for header in lives}
    if len(stems) == 1 < len(lives) and len(lives) == len(frame.columns):  # life_1, life_2, life_3
        return False
    kinds = {kind.kind for kind in frame.infer_objects().dtypes}
    if headers and not kinds <= set("fiub"):  # a batch holds no text, dates or named durations
        return True
    if any(not set(words(header)) <= known.SHORT_TIME | set(re.findall(r"\d+", header)) for header in lives):
        return True
    every = {word for header in headers for word in words(header)}
    interval = every & known.START and every & known.END
    lettered = all(len(header) == 1 for header in headers) and len(headers) > 3  # a, b, c, ..., h
    return bool(interval or "status" in roles.values() or (lives and not lettered))


def frame_rows(frame: "pd.DataFrame") -> Rows:
    """The header and the rows. A row is numbered by its place from 0, as `iloc` has it."""
    columns = [
        [
            "" if missing else cell_text(value).strip()
            for value, missing in zip(values.tolist(), values.isna(), strict=True)
        ]
        for _, values in frame.items()
    ]
    header = [" ".join(str(name).split()) for name in frame.columns]
    notes = [IN_HOURS] if any(kind.kind == "m" for kind in frame.dtypes) else []
    return Rows(list(range(-1, len(frame))), [header, *map(list, zip(*columns, strict=True))], "", notes, typed=True)
