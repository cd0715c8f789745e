"""Who sent a log, from where, and in which category, class and section."""

from collections.abc import Iterator

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest, section_code
from mailbot.contest.judging import categories, qso_rules
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.logs import fields
from mailbot.logs.findings import Finding, error, note, warning
from mailbot.logs.log import Log
from mailbot.radio import callsign, country, locator, lookalikes


def identify(log: Log, judged: JudgedLog) -> list[Finding]:
    """Fill in the entrant from the header."""
    hints = " ".join((*judged.arrival.subjects, judged.name))
    findings = [*_call(log, hints, judged), *_locator(log, judged)]
    if judged.contest and judged.round:
        findings += _category(log, hints, judged, judged.contest, judged.round)
        findings += _power_class(log, judged, judged.contest)
        findings += _section(log, judged, judged.contest)
        findings += _subcategories(log, judged, judged.contest)
    return findings


def _call(log: Log, hints: str, judged: JudgedLog) -> Iterator[Finding]:
    typed, line = log["pcall"]
    call = callsign.parse(typed)
    place = locator.tidy(log["pwwlo"].value)
    likely = lookalikes.likely_call(call, place)
    if not (call.valid or likely) and log.format == "adif":
        found = {call.station: call for call in callsign.find_all(hints)}
        found = {station: call for station, call in found.items() if country.is_known(call)} or found
        if len(found) == 1:
            judged.call = found.popitem()[1]
            yield note("call_from_name", call=judged.call.text)
        elif judged.round:
            yield error("no_own_call")
        return
    if not call.valid and judged.contest and any(c.listener for c in judged.contest.rules.categories.values()):
        call = callsign.parse_listener(typed)
        judged.listener = call.valid
    if likely and not judged.listener:
        yield qso_rules.lookalike(line, call.text, likely)
    if not call.valid:
        yield error("bad_own_call", line, found=typed)
        return
    shorter = callsign.without_glued_word(call)
    if shorter:
        yield warning("glued_call", line, found=call.text, likely=shorter)
    judged.call = call = country.settled(call, place)
    if judged.contest and judged.contest.rules.entries.home_only and not judged.contest.is_home(call):
        entries = judged.contest.rules.entries
        yield error("foreign_entrant", line, call=call.text, home=entries.home, prefix=entries.home_prefixes[0])


def _locator(log: Log, judged: JudgedLog) -> Iterator[Finding]:
    typed, line = log["pwwlo"]
    scoring = judged.contest.rules.scoring if judged.contest else None
    place = locator.tidy(typed)
    usual_length = 6 if log.format == "edi" else 4
    if locator.precision(place) >= (scoring.locator_length if scoring else usual_length):
        judged.locator = place
        if judged.call and country.is_far_from_home(judged.call, place):
            yield warning("own_locator_far", line, locator=place, call=judged.call.text)
    elif log.format == "edi" or (scoring and scoring.points == "distance"):
        yield error("bad_own_locator", line, found=typed)
        likely = lookalikes.likely_locator(place)
        if likely:
            yield qso_rules.lookalike(line, place, likely)
        elif locator.is_placeholder(place):
            yield warning("placeholder", line, found=place)


def _category(log: Log, hints: str, judged: JudgedLog, contest: Contest, round_: Round) -> Iterator[Finding]:
    typed, line = log["psect"]
    rules = contest.rules
    code = categories.tidy(typed)
    options = categories.open_to(judged.call, contest, round_)
    judged.control = categories.is_control(code, rules)
    declared = judged.category = categories.declared(code, options)
    if declared is None and (rules.entries.derive_category or judged.control or log.format == "adif"):
        judged.category = categories.evident(code, hints, options, rules, listener=judged.listener)
    if judged.control:
        judged.category = judged.category or next(iter(options), None)
    judged.watts = fields.watts(log["spowe"].value)
    if judged.category and not judged.control:
        yield from _category_by_power(log, judged, categories.power_limits(judged.category, options), declared)
        # If the band has just one category, named after the band, the entrant had nothing to declare.
        if declared is None and log.format == "edi" and list(options) != [round_.band.upper()]:
            yield warning("category_derived", line, found=typed, category=judged.category)
    if judged.control:
        yield warning("control_log", line)
    if judged.category is None:
        # The category may follow from the call, so a log without a valid call is only asked for that.
        may_follow = code in options or (not code and rules.entries.derive_category)
        if judged.call or not may_follow:
            yield error("bad_category", line, found=typed, valid=", ".join(options))
        return
    category = options[judged.category]
    judged.listener |= category.listener
    meant = next((category.files[word] for word in (code, *categories.words(code)) if word in category.files), None)
    if judged.band and meant not in (None, judged.band):
        yield warning("band_differs", line, found=typed, meant=meant, band=judged.band)


def _category_by_power(
    log: Log, judged: JudgedLog, limits: dict[str, float], declared: str | None
) -> Iterator[Finding]:
    if len(limits) < 2:
        return
    typed, line = log["spowe"]
    judged.category = categories.by_power(limits, judged.watts)
    if judged.watts is None and declared != judged.category:
        yield warning("category_needs_power", line, found=typed, category=judged.category)
    elif declared not in (None, judged.category):
        yield warning("category_by_power", line, found=typed, declared=declared, category=judged.category)


def _subcategories(log: Log, judged: JudgedLog, contest: Contest) -> Iterator[Finding]:
    mentioned = categories.mentions(f"{log['psect'].value}\n{log.remarks}", contest.rules, judged.station)
    judged.subcategories = tuple(name for name, is_claimed in mentioned.items() if is_claimed)
    return (note("not_claimed", name=name) for name, is_claimed in mentioned.items() if not is_claimed)


def _power_class(log: Log, judged: JudgedLog, contest: Contest) -> Iterator[Finding]:
    typed, line = log["spowe"]
    if judged.category:
        judged.power_class = categories.power_class(
            contest.rules.categories[judged.category], judged.watts, contest.rules
        )
        if judged.power_class and judged.watts is None:
            yield warning("no_power", line, found=typed)


def _section(log: Log, judged: JudgedLog, contest: Contest) -> Iterator[Finding]:
    # Other countries' club codes look the same as ours. Membership goes with the callsign, wherever it operates.
    home = contest.rules.entries.home_prefixes
    is_foreign = home and not judged.station.startswith(home)
    if contest.rules.sections is None or is_foreign:
        return
    sources = [log["pexch"], log["pclub"]] if "section" in contest.rules.scoring.exchange else [log["pclub"]]
    typed, line = next((source for source in sources if section_code(source.value)), log["pclub"])
    judged.section = contest.section(typed)
    if not judged.section and (typed or len(sources) > 1):
        finding = warning if typed else note
        yield finding("no_section", line, found=typed)
