"""Guess the code page of text that is not Unicode.

A list of names has too few accents for letter statistics, so spelling decides first: a right guess gives
well-formed words, usually in one language's alphabet.
"""

import codecs
import re
from contextlib import suppress
from itertools import islice, pairwise

from lottery.errors import quoted
from lottery.tables.faults import TableError

# Icelandic is left out: Turkish, misread as cp1252, fits its alphabet.
_WESTERN = (
    "äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "àçèéíïòóúü", "åäöéšž", "æøåé",
    "õäöüšž",
)  # fmt: skip
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
    "iso8859-15": _WESTERN,
    "cp1254": ("âçğ\u0131i\u0307îöşûü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp1251": ("".join(map(chr, range(0x430, 0x492))),),
    "cp1253": ("".join(map(chr, range(0x390, 0x3CF))),),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
}
_NOT_LATIN = {"cp1251", "cp1253"}
_PUNCTUATION = re.compile("[\xa0\xad\u2013\u2014\u2019]|^[\u2018\u201c\u201e«©§€£†•¿¡]|[\u201c\u201d»°ºª¹²³†…®€]$")
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+")
_SAMPLE_WORDS = 2000

# Scripts that are named, never guessed: the codec to offer, a stricter one, and what its everyday text looks like.
_WIDE = "\u3000-\u303f\u30fb\uff01-\uff5e\u2010-\u203b"
_OTHER_SCRIPTS = (
    ("Hebrew", "cp1255", "cp1255", "[\u05d0-\u05d9\u05db\u05dc\u05de\u05e0-\u05e2\u05e4\u05e6-\u05ea]*[\u05d0-\u05ea]"),
    ("Japanese", "cp932", "cp932", f"[\u3041-\u30ff\u4e00-\u9fff{_WIDE}]+"),
    ("Korean", "cp949", "euc-kr", f"[\uac00-\ud7a3{_WIDE}]+"),
    ("Chinese", "gb18030", "gbk", f"[\u4e00-\u9fff{_WIDE}]+"),
    ("Chinese", "big5", "big5", f"[\u4e00-\u9fff{_WIDE}]+"),
    ("Japanese", "euc-jp", "euc-jp", f"[\u3041-\u30ff\u4e00-\u9fff{_WIDE}]+"),
    ("Arabic", "cp1256", "cp1256", "[\u060c\u0621-\u0652]+"),
)
_SAMPLE_BYTES = 2**16


def other_scripts(data: bytes) -> dict[str, str]:
    """Return each such encoding that fits, with a phrase that shows how the text begins in it."""
    fitting = {}
    for script, codec, stricter, pattern in _OTHER_SCRIPTS:
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(stricter)().decode(data[:_SAMPLE_BYTES])
            # One accented letter inside a Latin word also makes a valid pair of bytes.
            runs = re.findall("[^\x00-\x7f]+", text)
            words = [run for run in runs if re.fullmatch(pattern, run) and len(run) > 1]
            if words and 10 * sum(map(len, words)) >= 8 * sum(map(len, runs)):
                fitting[codec] = f"{quoted(' '.join(words[:3]), 20)} with --encoding {codec} ({script})"
    return fitting


def choose_a_script(fitting: dict[str, str]) -> str:
    return f"choose the spelling that is right: {'; '.join(fitting.values())}. Or save the table as UTF-8."


def guess_code_page(data: bytes) -> str:
    words = list(dict.fromkeys(found[0][:100] for found in islice(_WORD.finditer(data), _SAMPLE_WORDS)))
    readings: dict[str, list[str]] = {}
    for page in _ALPHABETS:
        with suppress(UnicodeDecodeError):
            reading = [word.decode(page) for word in words]
            if reading not in readings.values():
                readings[page] = reading
    sound = {page: text for page, text in readings.items() if _is_well_formed(text, page)}
    fitting = [page for page, text in sound.items() if _fits_an_alphabet(text, page)]
    others = other_scripts(data)
    # Hebrew in its code page is also well-formed Cyrillic or Greek, in small letters.
    if others and (not fitting or ("cp1255" in others and set(fitting) <= _NOT_LATIN)):
        others |= {page: f"{quoted(readings[page][0])} with --encoding {page}" for page in fitting}
        raise TableError("the file is not UTF-8, and its encoding is unclear.", choose_a_script(others))
    # A list of countries mixes the Western alphabets.
    if "cp1252" in fitting or (not fitting and "cp1252" in sound):
        return "cp1252"
    if len(fitting) == 1:
        return fitting[0]
    if likeliest := _by_letter_statistics(b" ".join(words), fitting):
        return likeliest
    pages = (fitting or list(sound) or list(readings))[:4]
    shown = next((i for i in range(len(words)) if len({readings[page][i] for page in pages}) > 1), 0)
    choices = ", ".join(f"{quoted(readings[page][shown])} in {page}" for page in pages)
    raise TableError(
        f"the file is not UTF-8, and its encoding is unclear: one word reads {choices}.",
        "name the encoding with --encoding, or save the table as UTF-8.",
    )


def _parts(words: list[str]) -> list[str]:
    return [part for word in words for part in _PUNCTUATION.split(word) if not part.isascii()]


def _is_well_formed(words: list[str], page: str) -> bool:
    for part in _parts(words):
        ascii_letters = sum(char.isascii() for char in part)
        if not part.isalpha() or (ascii_letters if page in _NOT_LATIN else not ascii_letters and len(part) > 3):
            return False
        if any(a.islower() and b.isupper() and a != "ß" and not (a + b).isascii() for a, b in pairwise(part)):
            return False
    return True


def _fits_an_alphabet(words: list[str], page: str) -> bool:
    letters = {char for char in "".join(_parts(words)).lower() if not char.isascii()}
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS[page])


def _by_letter_statistics(words: bytes, pages: list[str]) -> str | None:
    if not pages:
        return None
    from charset_normalizer import from_bytes

    matches = sorted(from_bytes(words, cp_isolation=pages), key=lambda match: -match.coherence)
    coherence = [*(match.coherence for match in matches), 0, 0]
    return matches[0].encoding.replace("_", "-") if coherence[0] - coherence[1] > 0.2 else None
