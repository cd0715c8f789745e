"""A contest file said back in plain English, defaults included, so that a manager can compare it with the rule book."""

import re
from collections.abc import Iterable, Iterator

from mailbot.contest.editions.edition import Contest
from mailbot.contest.editions.rules import BandRules, Category, Prize, Rules
from mailbot.contest.judging import categories
from mailbot.logs import fields
from mailbot.render.wording import Wording

Lines = Iterator[str]
_SUBJECTS = {
    "categories": "each category",
    "subcategories": "each subcategory",
    "sections": "each area's sections",
}
_TIE_BREAKS = {"months": "more months entered", "better_months": "more months won head to head"}


def _listed(items: Iterable[object], last: str = "and") -> str:
    *others, final = map(str, items)
    return f"{', '.join(others)} {last} {final}" if others else final


def _count(number: float, noun: str) -> str:
    return f"{number:g} {noun}{'' if number == 1 else 's'}"


def _months(words: Wording, months: tuple[int, ...]) -> str:
    return "every month" if len(set(months)) == 12 else _listed(words.month(f"2000-{month:02}") for month in months)


def _when(words: Wording, contest: Contest) -> Lines:
    calendar = contest.rules.calendar
    for name, band in contest.rules.bands.items():
        day = "only on the dates under [rounds]"
        if band.day and band.months:
            ordinal, weekday = band.day.split()
            day = f"the {ordinal} {'full weekend' if weekday == 'weekend' else weekday.capitalize()}"
            day += f" of {_months(words, band.months)}"
        yield f"{words.band(contest, name)}: {day}, in {_listed(band.modes or ['no mode'], 'or')}."
    zone = "UTC" if calendar.time_zone == "UTC" else f"local time in {calendar.time_zone}"
    for hours in calendar.hours:
        end = f"{hours.end:%H:%M}" + (" the next day" if hours.end <= hours.start else "")
        months = f", in {_months(words, hours.months)}" if 0 < len(hours.months) < 12 else ""
        yield f"From {hours.start:%H:%M} to {end}, {zone}{months}."
    yield f"A QSO logged in the closing minute {'counts' if calendar.closing_minute else 'does not count'}."
    for round_id, change in contest.rules.rounds.items():
        yield f"Round {round_id} {'is cancelled' if change.cancelled else 'has its own date, hours or deadline'}."
    days = _count(calendar.deadline_days, "day")
    yield f"Logs are due {days} after the round, by {calendar.deadline_time:%H:%M} UTC."


def _category(words: Wording, contest: Contest, code: str, category: Category) -> str:
    facts = [words.band(contest, category.band), words.entrants(contest, code) or "anybody"]
    if category.name and category.entrants != "any":
        facts[-1] += f" ({category.entrants} calls only)"
    if category.max_watts:
        highest = categories.by_power(categories.power_limits(code, contest.rules.categories), None)
        others = f"with more: {category.above}; with no power given: {highest}"
        if highest == category.above:
            others = f"with more, or no power given: {highest}"
        facts.append(f"up to {category.max_watts:g} W ({others})")
    if category.power_split:
        facts.append(f"ranked apart up to {contest.rules.entries.low_power_watts:g} W (LP) and above (HP)")
    if category.hours:
        facts.append(f"only {_count(category.hours, 'hour')} count, from the first QSO")
    if category.hours and category.periods > 1:
        facts.append(f"in up to {category.periods} periods with pauses of {category.pause_minutes} minutes or more")
    if category.opt_in:
        facts.append("only for those who name it")
    if category.also:
        facts.append(f"also written {_listed(category.also, 'or')}")
    return f"{code}: {'; '.join(facts)}."


def _who(words: Wording, contest: Contest) -> Lines:
    entries = contest.rules.entries
    for code, category in contest.rules.categories.items():
        yield _category(words, contest, code, category)
    if entries.subcategories:
        yield f"Also ranked apart, where a log's remarks ask for it: {_listed(entries.subcategories)}."
    if entries.home_prefixes:
        yield f"A home station's call begins with {_listed(entries.home_prefixes, 'or')}."
    yield "Only home stations may enter." if entries.home_only else "Stations of any country may enter."


def _logs(rules: Rules) -> Lines:
    entries = rules.entries
    yield f"Logs are {rules.format.upper()} files. Of several that a station sends, the {entries.resubmission} counts."
    if rules.format == "edi":
        yield f"ADIF, Cabrillo, spreadsheets and typed lists are {'converted' if entries.convert else 'refused'}."
    derived = "gets the one that evidently fits, if one does" if entries.derive_category else "is refused"
    yield f"A log without a valid category {derived}."
    if entries.needs_home_qso:
        yield "A log needs a valid QSO with a home station."
    if entries.contest_mode_barred:
        yield "An FT8 program's contest mode is barred: the entrant and the committee are told."
    if rules.naming:
        otherwise = "is refused" if rules.naming.binding else "gets a warning"
        yield f"The subject is {rules.naming.subject} and the file's name {rules.naming.file}; else a mail {otherwise}."


def _factors(band: BandRules) -> list[str]:
    is_weighted = any(factor != 1 for factor in band.factors.values())
    return [f"{name} × {factor}" for name, factor in band.factors.items()] if is_weighted else []


def _points(words: Wording, contest: Contest) -> Lines:
    rules, scoring = contest.rules, contest.rules.scoring
    extras = [{"serial": "a serial number", "section": "the section's code"}[item] for item in scoring.exchange]
    yield f"A QSO needs {_listed(['the reports', *extras, f'a locator of {scoring.locator_length} characters'])}."
    yield f"It earns 1 point{' a kilometre' if scoring.points == 'distance' else ''}. Each station counts once a band."
    if scoring.home_qsos_only:
        yield "Only QSOs with home stations count."
    factors = [factor for band in rules.bands.values() for factor in _factors(band)]
    if factors:
        yield f"Points are multiplied by the band's factor: {', '.join(factors)}."
    if scoring.square_bonus:
        yield f"The first QSO in each square, anywhere, earns a bonus of {scoring.square_bonus}."
    with_bonus = [words.band(contest, name) for name, band in rules.bands.items() if band.bonus]
    if scoring.bonus and not with_bonus:
        yield "No band has bonus = true, so the squares under scoring.bonus earn nothing."
    elif scoring.bonus:
        yield f"On {_listed(with_bonus)}, the first home station in each of these squares earns a bonus:"
        yield from (f"{points} for {' '.join(squares)}." for points, squares in scoring.bonus.items())
    if scoring.multiplier == "none":
        yield "The score is the sum. There is no multiplier."
    else:
        yield f"The score is the sum times the number of {scoring.multiplier} worked."


def _cross_check(rules: Rules) -> Lines:
    check = rules.cross_check
    compared = ["call", "locator", *(["report"] if check.compare_reports else []), *rules.scoring.exchange]
    yield f"Two logs must have a QSO within {_count(check.tolerance_minutes, 'minute')} of each other."
    yield f"Whoever miscopies the {_listed(compared, 'or')} loses the QSO, with no further penalty."
    yield "A QSO that the partner's log lacks is lost. One with a station that sent no log counts."
    yield f"A late log is not ranked, and {'is' if check.late_logs_confirm else 'is not'} used to check the others."


def _rankings(words: Wording, contest: Contest) -> Lines:
    year, sections = contest.rules.standings, contest.rules.sections
    for name, band in contest.rules.bands.items():
        if band.rank_each_band:
            yield f"{words.band(contest, name)}: each band has its own ranking, beside the overall one."
        if band.percent:
            yield f"{words.band(contest, name)}: for the year, a round counts as a percentage of its winner's score."
    added = "all months" if year.best_months >= 12 else f"the best {_count(year.best_months, 'month')}"
    times = f", times the number of months entered (at most {year.max_multiplier})" if year.times_months else ""
    yield f"The year's score is the sum of {added}{times}."
    if year.min_months > 1:
        yield f"A place in the year needs {year.min_months} months."
    if year.extra_month_bands:
        bands = _listed(words.band(contest, name) for name in year.extra_month_bands)
        yield f"On {bands} the committee can grant an extra month to the multiplier."
    breaks = ", then by ".join(_TIE_BREAKS[name] for name in year.tie_breaks)
    yield f"A tie in the year is broken by {breaks}." if breaks else "Equal scores share a place."
    if sections:
        basis = "kilometres" if sections.basis == "km" else "scores"
        yield f"Sections are ranked by their members' {basis}, in the areas {_listed(sections.areas)}."
        yield f"A section needs {_count(sections.min_stations, 'member')} in a round."


def _prize(prize: Prize) -> str:
    winners = "everybody who took part"
    if prize.to != "participants":
        places = {None: "every place", 1: "the winner"}.get(prize.places, f"the first {prize.places}")
        winners = f"{places} of {_SUBJECTS[prize.to]}"
    facts = [f"A {prize.award} for {winners}"]
    if prize.categories != ("*",):
        facts.append(f"only in {_listed(prize.categories or ['no category'])}")
    if prize.small_category:
        facts.append(f"with fewer than {prize.small_category} stations, all but the winner get a diploma instead")
    if prize.members_only:
        facts.append("only for members")
    if prize.skip_repeat_winner:
        facts.append("not for last year's winner")
    if prize.pass_down:
        facts.append("if withheld, it goes to the next")
    return "; ".join(facts) + "."


def _awards(rules: Rules) -> Lines:
    yield from map(_prize, rules.prizes)
    for draw in rules.draws:
        yield f"The draw “{draw.name}”, among those with {_count(draw.min_months, 'month')}: {_listed(draw.prizes)}."
    if not rules.prizes and not rules.draws:
        yield "None."


def doubts(contest: Contest) -> Lines:
    """Values that a file may have, but that can never apply, and so are probably slips."""
    rules = contest.rules
    modes = {mode for band in rules.bands.values() for mode in band.modes}
    if rules.format == "edi":
        for mode in sorted(modes - {*fields.EDI_MODES.values()}):
            yield f"modes: {mode} is no mode of an EDI log. Use SSB, CW, FM or AM; for FT8 and the like write DIGITAL."
    for prefix in rules.entries.home_prefixes:
        if not prefix.isalnum():
            yield f'home_prefixes: No call begins with {prefix}. Give each its own quotes, like ["OK", "OL"].'
    for pattern in dict.fromkeys(pattern for prize in rules.prizes for pattern in prize.categories):
        if not rules.categories_named(pattern):
            yield f"prizes: No category is {pattern}. There are {_listed(rules.categories)}."
    if " " in contest.id:
        plain = re.sub(r"[\s-]+", "-", contest.id)
        yield f"The file's name is typed in commands and mail, where spaces part it. Name it like {plain}.toml."


def chapters(words: Wording, contest: Contest) -> dict[str, list[str]]:
    """The rules as sentences, grouped by heading. `words` must be the English wording."""
    return {
        "When": list(_when(words, contest)),
        "Categories": list(_who(words, contest)),
        "Logs": list(_logs(contest.rules)),
        "Points": list(_points(words, contest)),
        "Cross-check": list(_cross_check(contest.rules)),
        "Rankings": list(_rankings(words, contest)),
        "Awards at the end of the year": list(_awards(contest.rules)),
    }
