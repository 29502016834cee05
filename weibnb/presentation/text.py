"""Sentences built from results, and users' text kept as text."""

import textwrap

from IPython.display import Markdown, display

from ..wording import listing, number

__all__ = ["listing", "literal", "number", "say", "verbatim"]


def say(text: str) -> None:
    """Show a paragraph under a notebook's cell.

    Parameters
    ----------
    text
        Markdown. Pass users' text through `literal` first.

    Examples
    --------
    >>> from weibnb.kit import say
    >>> say(f"The shape is **{1.468:.1f}**.")
    <IPython.core.display.Markdown object>
    """
    display(Markdown(textwrap.dedent(text).strip()))


def _escaped(text: object) -> str:
    return "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in str(text))


def literal(text: object) -> str:
    """Text that Markdown, HTML and MathJax will all show exactly as it is.

    Parameters
    ----------
    text
        A user's text, such as the name of a column.

    Returns
    -------
    str
        HTML, to put in a sentence for `say`.

    Examples
    --------
    >>> from weibnb.kit import literal
    >>> literal('$5')
    '<code>&#36;5</code>'
    """
    return f"<code>{_escaped(text)}</code>"


def verbatim(sentence: str) -> str:
    """`literal` for a whole sentence that may quote users' text, in the type of the prose around it."""
    return f'<span class="mathjax_ignore tex2jax_ignore">{_escaped(sentence)}</span>'
