"""A fit as a small table in a notebook."""

from collections.abc import Mapping, Sequence
from html import escape

from ..wording import number

_LEFT = ' style="text-align:left"'


def as_html(
    title: str, columns: Sequence[str], rows: Mapping[str, Sequence[float]], remark: str | None, cautions: Sequence[str]
) -> str:
    """A title, a table, a remark on it and a list of warnings. All of them may hold users' text, which stays text."""
    head = "".join(f"<th>{escape(column)}</th>" for column in ["", *columns])
    body = ""
    for name, values in rows.items():
        cells = [number(value) for value in values] + [""] * (len(columns) - len(values))
        body += f"<tr><th{_LEFT}>{escape(name)}</th>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"
    warnings = "".join(f"<p><b>Warning:</b> {escape(caution)}</p>" for caution in cautions)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    if remark:
        table += f"<p>{escape(remark)}</p>"
    return f'<div class="mathjax_ignore tex2jax_ignore"><p>{escape(title)}</p>{table}{warnings}</div>'
