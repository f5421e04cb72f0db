"""The words in which lists are written. They are data: a TOML file for each language."""

import functools
import re
import tomllib
from collections.abc import Iterable
from importlib import resources

LANGUAGES = ("en", "de", "ko")
_UMLAUTS_IN_FULL = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ü": "Ue", "Ä": "Ae"})
_UMLAUTS_BARE = str.maketrans("äöüÜÄ", "aouUA")
_LATIN = re.compile("[A-Za-zÀ-ÖØ-öø-ÿ]")
NO_LETTER_BEFORE, NO_LETTER_AFTER = (f"(?-i:(?{it}{_LATIN.pattern}))" for it in ("<!", "!"))
_LETTER = re.compile(r"[^\W\d_]")


@functools.cache
def _load(language: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((resources.files(__name__) / f"{language}.toml").read_text("utf-8"))


@functools.cache
def table(name: str, languages: tuple[str, ...] = LANGUAGES) -> dict[str, tuple[str, ...]]:
    """The words of each entry, as they are written.

    >>> table("scales")["9"]
    ('billion', 'billions', 'bn', 'Mrd', 'Milliarden')
    """
    entries: dict[str, tuple[str, ...]] = {}
    for language in languages:
        for key, text in _load(language).get(name, {}).items():
            entries[key] = (*entries.get(key, ()), *(word.strip() for word in text.split(",")))
    return entries


def spellings(word: str) -> set[str]:
    """With those that a keyboard without umlauts gives."""
    if word.isascii():
        return {word}
    return {word, word.translate(_UMLAUTS_IN_FULL), word.translate(_UMLAUTS_BARE)}


@functools.cache
def meanings(name: str) -> dict[str, str]:
    """The entry of a table that each word belongs to, by its spellings without case."""
    return {
        spelling.casefold(): key
        for key, words in table(name).items()
        for word in words
        for spelling in spellings(word)
    }


@functools.cache
def marks(kind: str) -> frozenset[str]:
    """The spellings, without case, of one entry of the table of marks."""
    return frozenset(it.casefold() for word in table("marks")[kind] for it in spellings(word))


def any_of(phrases: Iterable[str]) -> str:
    """A pattern for whole words, the longest first. Korean is written without spaces."""

    # Grouped by their ends, since a look-around for each word is slow to compile.
    groups: dict[tuple[bool, bool], list[str]] = {}
    spelt = {it for phrase in phrases for it in spellings(phrase)}
    for phrase in sorted(spelt, key=lambda it: (-len(it), it)):
        ends = bool(_LATIN.match(phrase)), bool(_LATIN.match(phrase[-1]))
        groups.setdefault(ends, []).append(r"\s*".join(map(re.escape, phrase.split())))
    choices = (
        f"{NO_LETTER_BEFORE * first}(?:{'|'.join(groups[first, last])}){NO_LETTER_AFTER * last}"
        for first, last in sorted(groups)
    )
    return f"(?:{'|'.join(choices)})"


@functools.cache
def finder(*kinds: str) -> re.Pattern[str]:
    """Finds the marks of these kinds."""
    return re.compile(any_of(word for kind in kinds for word in table("marks")[kind]), re.I)


def holds(text: str, *kinds: str) -> bool:
    """
    >>> holds("Test results", "results"), holds("시험결과", "results"), holds("List", "results")
    (True, True, False)
    """
    return finder(*kinds).search(text) is not None


def without(text: str, *kinds: str) -> str:
    return " ".join(finder(*kinds).sub(" ", text).split())


def says_only(text: str, *kinds: str) -> bool:
    """Whether it has no words but marks of these kinds."""
    return not _LETTER.search(without(text, *kinds))
