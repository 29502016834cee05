"""Markdown as HTML whose maths a browser draws unaided."""

import html
import re
from collections.abc import Container
from typing import Any

import mistune
from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

PRICES = re.compile(r"\s*\d.*[\s(/–-]", re.DOTALL)  # what stands between the dollar signs of "$5 or $6"
_LIGHT, _DARK = (HtmlFormatter(style=style).get_style_defs(".highlight") for style in ("xcode", "github-dark"))
CODE_STYLE = f"{_LIGHT}\n@media screen and (prefers-color-scheme: dark) {{ {_DARK} }}"


def highlighted(source: str) -> str:
    """Python as coloured HTML, which needs `CODE_STYLE`."""
    return highlight(source, PythonLexer(), HtmlFormatter())


def _mathml(latex: str, display: str) -> str:
    """MathML, with the spacing that TeX would give to ln and exp, to a slash and to a leading minus sign."""
    latex = re.sub(r"(\\(?:ln|exp))\s+(?=[\w\\])(?!\\left)", r"\1\\,", latex)
    latex = re.sub(r"(?<=[\w}])\s+(?=\\(?:ln|exp)\b)", r"\\,", latex)
    markup = convert(latex, display=display).replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')
    return re.sub(r"(&#x000(?:28|3D);|&#x0005B;|\[)</mo><mo>&#x02212;", r'\1</mo><mo form="prefix">&#x02212;', markup)


class OfflineMarkdown(mistune.HTMLRenderer):
    """Turns maths into MathML. It notes the `headings`, and the formulas that it `rejected` and shows as source."""

    def __init__(self, neighbours: Container[str] = ()) -> None:
        super().__init__(escape=False)
        self.neighbours = neighbours  # the notebooks whose pages stand beside this one
        self.headings: list[tuple[int, str, str]] = []
        self.rejected: list[str] = []

    def _maths(self, body: str, display: str, fence: str) -> str:
        try:
            return _mathml(body, display)
        except Exception:  # latex2mathml's errors share no base class, and some are built-in ones
            self.rejected.append(" ".join(f"{fence}{body}{fence}".split()))
            return f"<code>{html.escape(fence + body + fence)}</code>"

    def inline_math(self, body: str) -> str:
        """A formula in a sentence."""
        if PRICES.fullmatch(body) and not re.search(r"[\\^_=]", body):
            return html.escape(f"${body}$")
        return self._maths(body, "inline", "$")

    def block_math(self, body: str) -> str:
        """A formula on a line of its own."""
        return f'<span class="formula">{self._maths(body, "block", "$$")}</span>'

    def latex_environment(self, name: str, body: str) -> str:
        """A formula between begin and end."""
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def heading(self, text: str, level: int, **attrs: Any) -> str:
        """A heading that can be linked to."""
        plain = html.unescape(re.sub(r"<[^>]+>", "", text))
        anchor = re.sub(r"\W+", "-", plain.lower()).strip("-")
        anchor += f"-{len(self.headings)}" if anchor in [heading[1] for heading in self.headings] else ""
        self.headings.append((level, anchor, plain))
        return f'<h{level} id="{anchor}">{text}</h{level}>\n'

    def block_code(self, code: str, info: str | None = None) -> str:
        """A block of code, coloured like the cells if it is Python."""
        return highlighted(code) if info == "python" else super().block_code(code, info)

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """A link. One to a notebook, which works in JupyterLab, leads to its page if there is one."""
        if not url.endswith(".ipynb") or "://" in url:
            return super().link(text, url, title)
        name = url.removesuffix(".ipynb")
        return super().link(text, f"{name}.html", title) if name in self.neighbours else text
