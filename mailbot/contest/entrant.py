"""Who sent a log, from where, and in which category, class and section."""

from collections.abc import Iterator

from mailbot.contest import categories
from mailbot.contest.calendar import Round
from mailbot.contest.edition import Contest, section_code
from mailbot.contest.sheet import Sheet
from mailbot.logs import fields
from mailbot.logs.model import Finding, Log, error, note, warning
from mailbot.radio import callsign, country, locator


def identify(log: Log, hints: str, sheet: Sheet) -> list[Finding]:
    """Fill in the sheet from the header. `hints` are the subject and the file name."""
    findings = [*_call(log, hints, sheet), *_locator(log, sheet)]
    if sheet.contest and sheet.round:
        findings += _category(log, hints, sheet, sheet.contest, sheet.round)
        findings += _power_class(log, sheet, sheet.contest)
        findings += _section(log, sheet, sheet.contest)
        sheet.subcategories = categories.subcategories(log.remarks, sheet.contest.rules)
    return findings


def _call(log: Log, hints: str, sheet: Sheet) -> Iterator[Finding]:
    typed, line = log["pcall"]
    if not typed and log.format == "adif":
        found = {call.station: call for call in callsign.find_all(hints)}
        if len(found) == 1:
            sheet.call = found.popitem()[1]
            yield note("call_from_name", call=sheet.call.text)
        elif sheet.round:
            yield error("no_own_call")
        return
    call = callsign.parse(typed)
    if not call.valid and sheet.contest and any(c.listener for c in sheet.contest.rules.categories.values()):
        call = callsign.parse_listener(typed)
        sheet.listener = call.valid
    if not call.valid:
        yield error("bad_own_call", line, found=typed)
        return
    sheet.call = call
    if sheet.contest and sheet.contest.rules.entries.home_only and not sheet.contest.is_home(call):
        yield error("foreign_entrant", line, call=call.text)


def _locator(log: Log, sheet: Sheet) -> Iterator[Finding]:
    typed, line = log["pwwlo"]
    scoring = sheet.contest.rules.scoring if sheet.contest else None
    place = locator.tidy(typed)
    if locator.precision(place) >= (scoring.locator_length if scoring else 6):
        sheet.locator = place
        if sheet.call and country.is_far_from_home(sheet.call, place):
            yield warning("own_locator_far", line, locator=place, call=sheet.call.text)
    elif log.format == "edi" or (scoring and scoring.points == "distance"):
        yield error("bad_own_locator", line, found=typed)


def _category(log: Log, hints: str, sheet: Sheet, contest: Contest, round_: Round) -> Iterator[Finding]:
    typed, line = log["psect"]
    rules, code = contest.rules, categories.tidy(typed)
    options = categories.open_to(sheet.call, contest, round_)
    sheet.control = categories.matches(code, rules.entries.control)
    sheet.category = categories.declared(code, options)
    if sheet.category is None and (rules.entries.derive_category or sheet.control or log.format == "adif"):
        sheet.category = categories.evident(code, hints, options, rules, listener=sheet.listener)
        if sheet.control:
            sheet.category = sheet.category or next(iter(options), None)
        elif sheet.category and log.format == "edi":
            yield warning("category_derived", line, found=typed, category=sheet.category)
    if sheet.control:
        yield warning("control_log", line)
    if sheet.category is None:
        if sheet.call or not options.keys() & {code}:
            yield error("bad_category", line, found=typed, valid=", ".join(options))
        return
    category = options[sheet.category]
    sheet.listener |= category.listener
    if sheet.band and category.files.get(code, sheet.band) != sheet.band:
        yield warning("band_differs", line, found=typed, meant=category.files[code], band=sheet.band)


def _power_class(log: Log, sheet: Sheet, contest: Contest) -> Iterator[Finding]:
    typed, line = log["spowe"]
    if sheet.category:
        sheet.watts = fields.watts(typed)
        sheet.power_class = categories.power_class(contest.rules.categories[sheet.category], sheet.watts, contest.rules)
        if sheet.power_class and sheet.watts is None:
            yield warning("no_power", line, found=typed)


def _section(log: Log, sheet: Sheet, contest: Contest) -> Iterator[Finding]:
    if contest.rules.sections is None:
        return
    sources = [log["pexch"], log["pclub"]] if "section" in contest.rules.scoring.exchange else [log["pclub"]]
    typed, line = next((source for source in sources if section_code(source.value)), log["pclub"])
    sheet.section = contest.section(typed)
    is_home = sheet.call and contest.is_home(sheet.call)
    if is_home and not sheet.section and (typed or len(sources) > 1):
        yield (warning if typed else note)("no_section", line, found=typed)
