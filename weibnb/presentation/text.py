"""Sentences built from results, and users' text kept as text."""

import textwrap
from typing import Any

from IPython.display import Markdown, display

from ..wording import listing, number

__all__ = ["listing", "literal", "number", "say", "verbatim"]


def say(text: str) -> None:
    """Show a Markdown paragraph. Pass users' text through `literal` first."""
    display(Markdown(textwrap.dedent(text).strip()))


def _escaped(text: Any) -> str:
    return "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in str(text))


def literal(text: Any) -> str:
    """Text that Markdown, HTML and MathJax will all show exactly as it is."""
    return f"<code>{_escaped(text)}</code>"


def verbatim(sentence: str) -> str:
    """`literal` for a whole sentence that may quote users' text, in the type of the prose around it."""
    return f'<span class="mathjax_ignore tex2jax_ignore">{_escaped(sentence)}</span>'
