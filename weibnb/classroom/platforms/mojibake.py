"""Whether a name has been through the wrong encoding. Where that cannot be told, the teacher is shown the ids."""

import re
import unicodedata
from contextlib import suppress

ENOUGH = 12  # names, below which the guess is often wrong for a script that has no capitals to go by
# What Central European and Turkish letters become when read as Western ones, in places where no Western name has those.
_MISPLACED = re.compile(
    r"[aeiouyáéíóú][øæòåð]|[aeouyáéíóú]è|[øæòåè][aeiouyáéíóúý]|ñ(?![aeiouáéíóú])|[ìùý]\w|õ(?!e)|[^aeiouy]ï|ã[^oe]|^[þð]"
)


def is_guessed(content: bytes) -> bool:
    """Whether a file is text that does not show its encoding, as Unicode does."""
    if content.startswith(b"PK\x03\x04") or b"\0" in content:
        return False
    try:
        content.decode()
    except UnicodeError:
        return True
    return False


def is_garbled(name: str) -> bool:
    """Whether a name was spoilt, in this file or in one that it was copied from."""
    if name.isascii():
        return False
    if "\ufffd" in name or any(unicodedata.category(char) in ("Cc", "Co", "Cs") for char in name):
        return True
    for page in ("cp1252", "cp1250", "mac_roman"):
        with suppress(UnicodeError):
            # UTF-8 that was read as this page turns back into letters.
            if any(char.isalpha() and not char.isascii() for char in name.encode(page).decode()):
                return True
    return False


def is_misread(names: list[str]) -> bool:
    """Whether a guess at the encoding has given anything unlike a name, which puts all of the others in doubt too."""
    accented = [name for name in names if not name.isascii()]
    parts = [word for name in accented for word in re.split(r"[\x00-@\[-`{-\x7f\s]|(?<=[OD])’", name)]
    return not all(word.isascii() or _is_wordlike(word, len(accented) >= ENOUGH) for word in parts)


def _is_wordlike(word: str, among_many: bool) -> bool:
    if not all(unicodedata.category(char)[0] in "LM" and char not in "ªºµƒˆ" for char in word):
        return False
    scripts = {unicodedata.name(char, "").partition(" ")[0] for char in word if char.isalpha()}
    if len(scripts - {"HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC"}) > 1 or "HALFWIDTH" in scripts:
        return False
    if not word.isupper() and any(char.isupper() and not char.isascii() for char in word[1:]):
        return False
    if scripts != {"LATIN"}:
        return word.istitle() or (among_many and not word.islower())
    return (len(word) < 3 or any(map(str.isascii, word))) and not _MISPLACED.search(word.lower())
