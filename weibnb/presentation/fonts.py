"""Fonts for users' text in a script that the plots' own font lacks, such as Chinese."""

from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.text import Text


def _lacking(text: str, path: str) -> str:
    """The characters of a text that a font file cannot draw."""
    font = font_manager.get_font(path)
    return "".join(c for c in text if not c.isspace() and not font.get_char_index(ord(c)))


@cache
def _installed() -> list[str]:
    """The system's font files, plain sans-serif ones first. matplotlib's own list misses any installed after it."""
    paths = [path for path in font_manager.findSystemFonts() if "lastresort" not in path.lower()]
    return sorted(paths, key=lambda path: ("sans" not in path.lower(), "regular" not in path.lower(), path))


@cache
def _families(text: str) -> tuple[list[str], bool]:
    """The further families that a text needs, and whether they complete it."""
    lacking, families = _lacking(text, font_manager.findfont(font_manager.FontProperties())), []
    for path in _installed() if lacking else []:
        with suppress(OSError, RuntimeError):  # a file that is no font, or has only pictures
            if lacking and (rest := _lacking(lacking, path)) != lacking:
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                lacking = rest
    return families, not lacking


def can_draw(text: str) -> bool:
    """Whether the installed fonts have every character of a text."""
    return _families(text)[1]


def add_fonts(picture: Artist) -> None:
    """Let each text of a figure or a panel fall back on the fonts that it needs."""
    for text in picture.findobj(Text):
        if families := _families(text.get_text())[0]:
            text.set_fontfamily([*text.get_fontfamily(), *families])
