"""The names of peoples, languages, faiths, festivals and places, as single folded words."""

import gettext
import json
import re
from functools import cache
from pathlib import Path

from common import HERE, words, words_of

ISO = Path("/usr/share/iso-codes/json")
CLDR = Path("/usr/share/unicode/cldr/common")
STANDARDS = ["639-2", "639-3", "639-5", "3166-1", "3166-2", "3166-3", "15924"]
LOCALES = ["en", "ar", "cy", "de", "es", "fr", "it", "nl", "sv"]
CLDR_NAME = re.compile(r"<(?:language|territory|script|exemplarCity|subdivision|month)\b[^>]*>([^<]+)<")


@cache
def whole_names() -> frozenset[str]:
    names: set[str] = set()
    for standard in STANDARDS:
        entries = json.loads((ISO / f"iso_{standard}.json").read_text())[standard]
        english = [entry[key] for entry in entries for key in ("name", "common_name") if key in entry]
        for locale in LOCALES:
            translation = gettext.translation(f"iso_{standard}", languages=[locale], fallback=True)
            names.update(map(translation.gettext, english))
    for path in (CLDR / folder / f"{locale}.xml" for folder in ("main", "subdivisions") for locale in LOCALES):
        names.update(CLDR_NAME.findall(path.read_text()) if path.exists() else [])
    return frozenset(names | words_of(HERE / "names.txt"))


def name_words() -> set[str]:
    return {word for name in whole_names() for word in words(name)}
