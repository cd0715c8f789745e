"""An entrant's category, power class and subcategories."""

import math
import re
from fnmatch import fnmatchcase
from itertools import pairwise

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.rules import Category, Rules
from mailbot.radio import callsign
from mailbot.radio.callsign import Callsign

_POWER_LABEL = re.compile(r"[ _/-]*\(?(LP|HP)\)?$")
_COMPUTER = "PC|COMPUTER|MAC|NOTEBOOK|LAPTOP|TABLET"
_ARTICLE = "A|AI|AL|AGLI|ALLE|ALLA|I|IL|LE|GLI|TO|THE|ALL"
# After these words a subcategory's name is no claim to it, as in "non portatile" or "PC portatile".
_NO_CLAIM = re.compile(
    r"(?:\b(?:NON|NOT|N[ÉE]|NOR|MAI)(?: +(?!MA |BUT )[\w'/]+){0,3}"
    # NIENTE and NO deny only the next word. After a colon, NO answers the word before it instead.
    r"|(?:\bNIENTE|(?<![:=])(?<![:=] )\bNO)(?: +(?:STAZIONE|CATEGORIA|ATTIVIT\w+|PI[UÙ]'?|IN|DA|LONGER|MORE))*"
    rf"|\b(?:GRAZIE|THANKS|TNX)(?: +\w+){{0,2}} +(?:{_ARTICLE})(?: +(?:STAZION[EI]|AMIC[OI]|OM))?"
    r"|\b(?:SUL|COL|DEL|NEL|(?:SU|CON) +(?:UN|IL))(?: +(?:MIO|NUOVO|VECCHIO))?"  # il portatile is a laptop
    rf"|\b(?:{_COMPUTER}|ANTENNA|RADIO|RTX|RICETRASMETTITORE|APPARATO|GENERATORE|PALO|TELEFONO)(?! +-)"
    r")[ -]+$"
)
_NO_CLAIM_AFTER = re.compile(rf"(?m) ?[:=?] ?NO\b| NO\W*$|[ -](?:{_COMPUTER})\b(?! ?[:=])")
_EQUIPMENT_AFTER = re.compile(r" (?:RADIO|RIG|ANTENNA|MAST|GENERATOR)\b(?! ?[:=])")
# A call just before the word, which is then about that station. Operators and radios such as FT817ND are left out.
_CALL_BEFORE = re.compile(r"(?<!\bOP )(?<!\bOP[.:] )\b((?:[A-Z]{1,2}|[0-9][A-Z]|[A-Z][0-9])[0-9][A-Z]+)(?:/\w+)?[ /]+$")


def matches(code: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(code, pattern) for pattern in patterns)


def tidy(typed: str) -> str:
    """The typed category in upper case, without an added LP or HP, because the class follows from
    the declared power.
    """
    return _POWER_LABEL.sub("", " ".join(typed[:80].upper().split()))


def words(code: str) -> list[str]:
    return re.findall(r"[A-Z0-9]+", code)


def is_control(code: str, rules: Rules) -> bool:
    asked = (word for word in (code, *words(code)) if not re.search(rf"\bNO[NT]?\W+{re.escape(word)}", code))
    return any(matches(word, rules.entries.control) for word in asked)


def _named(code: str, categories: dict[str, Category]) -> list[str]:
    compact = re.sub(r"[ ._-]", "", code)
    exact = [name for name, c in categories.items() if name in (code, compact) or compact in c.files]
    # The code may stand among other words, as in "2IT NEWBIE" or "2 IT (144 MHz)".
    found = {*words(code), *map("".join, pairwise(words(code)))}
    among = [name for name, category in categories.items() if found & {name, *category.files}]
    alike = [name for name, category in categories.items() if matches(code, category.also)]
    # SO 6 HOURS names two categories, and means the one with limited hours.
    limited = [name for name, category in categories.items() if category.hours and name in among + alike]
    return exact or limited or among or alike


def open_to(call: Callsign | None, contest: Contest, round_: Round) -> dict[str, Category]:
    barred = None
    if call is not None:
        barred = "foreign" if contest.is_home(call) else "home"
    categories = contest.rules.categories.items()
    return {code: c for code, c in categories if c.band == round_.band and c.entrants != barred}


def declared(code: str, options: dict[str, Category]) -> str | None:
    named = _named(code, options)
    return _one_of(named, options)


def _one_of(codes: list[str], options: dict[str, Category]) -> str | None:
    """The category, if the codes name just one. Categories that differ only in power count as one."""
    return codes[0] if len({_highest(code, options) for code in codes}) == 1 else None


def _highest(code: str, options: dict[str, Category]) -> str:
    above = options[code].above
    return _highest(above, options) if above is not None and above in options else code


def power_limits(code: str, options: dict[str, Category]) -> dict[str, float]:
    """The watts allowed in this category and in those that differ from it only in power."""
    highest = _highest(code, options)
    return {name: c.max_watts or math.inf for name, c in options.items() if _highest(name, options) == highest}


def by_power(limits: dict[str, float], watts: float | None) -> str:
    """The lowest category that allows this power. An unknown power is taken to be high."""
    allowing = [code for code, limit in limits.items() if watts is not None and watts <= limit]
    return min(allowing, key=limits.__getitem__) if allowing else max(limits, key=limits.__getitem__)


def evident(code: str, hints: str, options: dict[str, Category], rules: Rules, *, listener: bool) -> str | None:
    """Guesses the category of a log that names no valid one. None unless exactly one fits."""
    # The entrant may have used another band's digit, such as 1Y on the band whose code is 2Y.
    kinds = {name.lstrip("0123456789") for name in (code, *_named(code, rules.categories))} - {""}
    for fitting in (
        [name for name in options if name.lstrip("0123456789") in kinds],
        [name for name in options if name in words(hints.upper())],
        [name for name, c in options.items() if c.listener == listener and (listener or not c.opt_in)],
    ):
        found = _one_of(fitting, options)
        if found:
            return found
    return None


def power_class(category: Category, watts: float | None, rules: Rules) -> str | None:
    """LP up to and including the limit, and HP above it or where the power is unknown."""
    if not category.power_split:
        return None
    return "LP" if watts is not None and watts <= rules.entries.low_power_watts else "HP"


def power_range(code: str, power_class: str | None, rules: Rules) -> tuple[float | None, float | None]:
    """The watts above which, and up to which, a station is in this category and class. None for no limit."""
    if power_class:
        limit = rules.entries.low_power_watts
        return (None, limit) if power_class == "LP" else (limit, None)
    below = [category.max_watts or 0 for category in rules.categories.values() if category.above == code]
    return max(below, default=None), rules.categories[code].max_watts


def mentions(remarks: str, rules: Rules, station: str = "") -> dict[str, bool]:
    """The subcategories in a station's text, and whether it claims each: `non portatile` or `PC portatile` do not."""
    text = remarks.upper().replace("_", " ")

    def is_claim(match: re.Match[str], name: str) -> bool:
        before = text[max(0, match.start() - 80) : match.start()]
        word = _CALL_BEFORE.search(before)
        return not (
            _NO_CLAIM.search(before)
            or _NO_CLAIM_AFTER.match(text, match.end())
            # In English the adjective comes first, as in "portable radio".
            or (match[0] != name and _EQUIPMENT_AFTER.match(text, match.end()))
            or (word and any(call.station != station for call in callsign.find_all(word[1])))
        )

    found = {}
    for name, also in rules.entries.subcategories.items():
        places = [match for word in (name, *also) for match in re.finditer(rf"\b{re.escape(word)}\b", text)]
        if places:
            found[name] = any(is_claim(match, name) for match in places)
    return found


def subcategories(remarks: str, rules: Rules) -> tuple[str, ...]:
    return tuple(name for name, is_claimed in mentions(remarks, rules).items() if is_claimed)
