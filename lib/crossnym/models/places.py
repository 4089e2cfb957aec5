"""The names of countries, regions and some large cities, from the Unicode CLDR as Babel ships it."""

import regex
from babel import Locale
from babel.core import get_global

from crossnym.languages import Language
from crossnym.models.dictionary import Entry

_ASIDE = regex.compile(r" ?\(.*\)")
_NO_PLACES = ("001", "XA", "XB", "ZZ")


def place_names(source: Language, target: Language) -> list[Entry]:
    own, theirs = (_places(language) for language in (source, target))
    return [Entry(own[key], theirs[key], is_name=True) for key in sorted(own.keys() & theirs.keys())]


def _places(language: Language) -> dict[str, str]:
    """A city is one that a time zone is named after. A language in Latin letters lists only those that it respells."""
    locale = Locale(language.code)
    names = {key: name for key, name in locale.territories.items() if key not in _NO_PLACES}
    if regex.match(language.script, "a"):
        names |= {zone: zone.rpartition("/")[2].replace("_", " ") for zone in get_global("zone_territories")}
    names |= {zone: own["city"] for zone, own in locale.time_zones.items() if "city" in own}
    return {key: _ASIDE.sub("", name) for key, name in names.items() if not key.startswith("Etc/")}
