"""The robot's sentences in one language: templates/wording, with the committee's changes."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Literal

from babel import Locale, dates, numbers

from mailbot import files, times
from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.values import RoundBand, in_language
from mailbot.contest.judging import categories
from mailbot.errors import UsageError
from mailbot.logs.findings import Finding
from mailbot.radio.band import BANDS
from mailbot.render import wording_file
from mailbot.render.wording_file import ENGLISH
from mailbot.text import printable


def _with_changes(language: str, own_folder: Path | None) -> dict[str, str]:
    return {**wording_file.shipped(language), **(wording_file.own(language, own_folder) if own_folder else {})}


class Wording:
    def __init__(self, language: str, own_folder: Path | None = None) -> None:
        known = files.languages(own_folder)
        if language not in known:
            raise UsageError(f"There is no templates/wording/{language}.toml. Use one of: {', '.join(known)}.")
        self.language = language
        self.is_main = False  # the site's main language, which `Templates` marks
        self._own_folder = own_folder
        self._translated = _with_changes(language, own_folder)
        self.sentences = _with_changes(ENGLISH, own_folder) | self._translated
        self._months = self("common.months").split()

    @property
    def _locale(self) -> Locale:
        return wording_file.locale(self.language)

    @cached_property
    def _separators(self) -> dict[int, str]:
        return {ord(","): numbers.get_group_symbol(self._locale), ord("."): numbers.get_decimal_symbol(self._locale)}

    def __call__(self, key: str, /, **values: object) -> str:
        """The sentence for a key, with its values filled in. If this language lacks it, the English one is used."""
        if not values:
            return self.sentences[key].format()
        language, known = (self.language, self._translated) if key in self._translated else (ENGLISH, self.sentences)
        sentence = known[key]
        if "count" in values:
            sentence = known.get(f"{key}_{wording_file.plural_form(language, values['count'])}", sentence)
        return wording_file.fill(sentence, language, values, self._shown)

    def _shown(self, value: object) -> str:
        if isinstance(value, datetime):
            return self.moment(value)
        if isinstance(value, date):
            return self.day(value)
        if isinstance(value, dict):  # a name in several languages, from a contest file
            return printable(in_language(value, self.language))
        return "–" if value is None else printable(str(value), 600)

    @property
    def name(self) -> str:
        """The language's name for itself."""
        return self._translated.get("common.language") or str(self._locale.display_name).capitalize()

    def is_read_by(self, call: str) -> bool:
        return call.startswith(tuple(self._translated.get("common.prefixes", "").upper().replace(",", " ").split()))

    def page(self, path: str) -> str:
        """A page's address in this language: x.html in the main one, and x.en.html or x.de.html in another."""
        if self.is_main or not path.endswith(".html"):
            return path
        return f"{path.removesuffix('.html')}.{self.language}.html"

    def labels(self, names: str) -> list[str]:
        return [self(f"label.{name}") for name in names.split()]

    def columns(self, names: str) -> list[str]:
        """The shorter heads of the site's and the results' tables, or else the labels of the mails."""
        keys = (f"column.{name}" if f"column.{name}" in self.sentences else f"label.{name}" for name in names.split())
        return [self(key) for key in keys]

    def number(self, number: int | Decimal) -> str:
        """Formats a number as 4.377.510 or 4,377,510. Babel's format_decimal is too slow for the site's thousands."""
        return str(number) if isinstance(number, int) and number < 1000 else f"{number:,}".translate(self._separators)

    def weekday(self, day: date, width: Literal["wide", "abbreviated"] = "wide") -> str:
        return str(dates.get_day_names(width, locale=self._locale)[day.weekday()])

    def month(self, month: str) -> str:
        """The name of a month that is given as YYYY-MM."""
        return self._months[int(month[5:7]) - 1]

    def short_month(self, month: str) -> str:
        return self.month(month)[:3]

    def day(self, day: date) -> str:
        return f"{day.day} {self._months[day.month - 1]} {day.year}"

    def full_day(self, day: date) -> str:
        return f"{self.weekday(day).capitalize()} {self.day(day)}"

    def hours(self, round_: Round) -> str:
        """From start to end in UTC, with the weekdays if the round runs past midnight."""
        start, end = round_.start, round_.end
        if start.date() == end.date():
            return f"{start:%H:%M}–{end:%H:%M}"
        return " – ".join(f"{self.weekday(moment, 'abbreviated')} {moment:%H:%M}" for moment in (start, end))

    def day_and_hours(self, round_: Round) -> str:
        start, end = round_.start, round_.end
        if start.date() == end.date():
            return f"{self.full_day(start)}, {self.hours(round_)} UTC"
        return f"{self.full_day(start)}, {start:%H:%M} – {self.weekday(end)} {end:%H:%M} UTC"

    def moment(self, moment: datetime | str) -> str:
        """A day and time in UTC. Any seconds are shown, since they can decide whether a log is late."""
        moment = times.from_iso(moment) if isinstance(moment, str) else moment
        return f"{self.day(moment)}, {moment.strftime('%H:%M:%S' if moment.second else '%H:%M')} UTC"

    def span(self, span: timedelta) -> str:
        hours, minutes = divmod(span.seconds // 60, 60)
        if span.days:
            return f"{self('common.days', count=span.days)} {hours} h"
        return f"{hours} h {minutes} min" if hours else f"{minutes} min"

    def band(self, contest: Contest, band: RoundBand) -> str:
        first, *others = contest.rules.bands[band].factors
        if others:
            return self("common.and_up", band=self.radio_band(first))
        is_named_in_mhz = band.isdigit() and int(band) > 1000  # the rule book's 1296 MHz is 1.3 GHz in a log
        return f"{band} MHz" if is_named_in_mhz else self.radio_band(first)

    def radio_band(self, band: str) -> str:
        """A band's name with this language's decimal mark: 2.3 GHz or 2,3 GHz. Any other text is left as it is."""
        return band.translate(self._separators) if band in BANDS else band

    def entrants(self, contest: Contest, code: str) -> str:
        """Who competes in a category; empty where anybody does."""
        category = contest.rules.categories[code]
        if category.name:
            return in_language(category.name, self.language)
        kind = "listener" if category.listener else category.entrants
        return "" if kind == "any" else self(f"category.{kind}")

    def category(self, contest: Contest, group: tuple[str, str | None], *, with_band: bool = True) -> str:
        """A category and power class in words: 144 MHz · Italian stations · up to 100 W."""
        code, power_class = group
        if code not in contest.rules.categories:
            return code
        above, up_to = categories.power_range(code, power_class, contest.rules)
        limits = {"category.high": above, "category.low": up_to}
        power = ", ".join(self(key, watts=self.number(Decimal(f"{watts:g}"))) for key, watts in limits.items() if watts)
        band = self.band(contest, contest.rules.categories[code].band)
        return " · ".join(filter(None, (band if with_band else "", self.entrants(contest, code), power)))

    def round(self, contest: Contest, round_: Round) -> str:
        return f"{contest.rules.name} {self.band(contest, round_.band)}, {self.day(round_.start)}"

    def reason(self, why: str) -> str:
        """A decision's reason. One that a button proposed is translated, and a member's own words stay as typed."""
        key = self._usual_reasons.get(why.rstrip("."))
        return self(key) if key else why

    @cached_property
    def _usual_reasons(self) -> dict[str, str]:
        """The keys of [why] by their sentences, shipped or the committee's own, as they are or once were."""
        keys: dict[str, str] = {}
        for language in files.languages(self._own_folder):
            for known in (wording_file.shipped(language), _with_changes(language, self._own_folder)):
                keys |= {text.rstrip("."): key for key, text in known.items() if key.startswith("why.")}
                former = {key: text for key, text in known.items() if key.startswith("former_why.")}
                keys |= {text: key.removeprefix("former_") for key, text in former.items()}
        return keys

    def blank(self, name: str) -> str:
        """A word in capitals, such as CALL, in whose place the reader writes a value."""
        return self.sentences.get(f"blank.{name.lower()}", name)

    def correction_key(self, key: str) -> str:
        """What stands before = in a correction. EDI's own keys are the same in every language."""
        return self.sentences.get(f"mend.key_{key.lower()}", key)

    def finding(self, finding: Finding) -> str:
        values = dict(finding.values)
        if "round" in values:
            values["round"] = self.round_by_id(str(values["round"]))
        if "key" in values:
            values["key"] = self.correction_key(str(values["key"]))
        text = self(f"finding.{finding.code}", **values)
        return text.replace(" “” ", " ")  # a missing value is not quoted

    def round_by_id(self, round_id: str) -> str:
        """Words a round's id, so that 2025-03-144 becomes "144 MHz, March 2025"."""
        year, _, band = round_id.split("-", 2)
        name = f"{band} MHz" if band.isdigit() else band.upper()
        return f"{name}, {self.month(round_id)} {year}"

    def finding_at_line(self, finding: Finding) -> str:
        text = self.finding(finding)
        return self("common.line", line=finding.line, text=text) if finding.line else text

    def at_most(self, items: list[str], limit: int) -> list[str]:
        return items if len(items) <= limit else [*items[:limit], self("common.more", count=len(items) - limit)]
