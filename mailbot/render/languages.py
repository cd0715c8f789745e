"""Which languages a robot speaks, and who reads which. Each wording file names the calls that read it."""

from collections.abc import Iterable, Mapping, Sequence

from mailbot import files
from mailbot.contest.editions.edition import Contest
from mailbot.radio import callsign
from mailbot.render.wording import Wording
from mailbot.render.wording_file import ENGLISH
from mailbot.settings import Settings


def spoken(settings: Settings, contests: Sequence[Contest], words: Mapping[str, Wording]) -> list[str]:
    """The languages of the site and of entrants' mail, the main one first. English is always among them."""
    if settings.languages:
        return list(dict.fromkeys([*settings.languages, ENGLISH]))
    home_prefixes = [prefix for contest in contests for prefix in contest.rules.entries.home_prefixes]
    of_home = [language for language in words if any(map(words[language].is_read_by, home_prefixes))]
    added = [language for language in words if language not in files.languages(None)]
    return list(dict.fromkeys([*of_home, settings.language, *added, ENGLISH]))


def read_by(calls: Iterable[str], spoken: Sequence[Wording]) -> tuple[str, ...]:
    """The languages of a mail to these calls.

    A station abroad gets its own language and that of the place. An unknown call gets the main language and English.
    """
    for_anybody = {spoken[0].language, ENGLISH}
    wanted = set()
    for parsed in map(callsign.parse, filter(None, calls)):
        wanted |= {_read_in(parsed.station, spoken), _read_in(parsed.place, spoken)} if parsed.valid else for_anybody
    return tuple(words.language for words in spoken if words.language in (wanted or for_anybody))


def _read_in(prefix: str, spoken: Sequence[Wording]) -> str:
    return next((words.language for words in spoken if words.is_read_by(prefix)), ENGLISH)
