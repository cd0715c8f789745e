"""What an entrant reads about a correction: the buttons that offer one, and the answers to one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mailbot.contest.decisions import Correction
from mailbot.contest.judging import correction
from mailbot.contest.judging.correction import Change
from mailbot.logs.findings import Finding
from mailbot.radio import band
from mailbot.render.blocks import Banner, Block, Items, Letter, Text
from mailbot.render.letters import unquoted
from mailbot.render.letters.buttons import Button, button
from mailbot.render.wording import Wording
from mailbot.store.tables.logs import StoredLog

Proposals = Mapping[str, Sequence[str]]  # the likely values of each field; none where only the entrant can know

_MOST_PROPOSALS = 6


def _shown(name: str, value: str) -> str:
    return f"{value} W" if name == "power" and value[-1:].isdigit() else value


def change_lines(words: Wording, log: StoredLog, changes: Sequence[Change]) -> list[str]:
    """One sentence for each change, saying what the field was and what it is now."""
    lines = []
    for change in changes:
        before = change.before or unquoted.text(log.arrival, change.faulty)
        if change.was_control:
            before = words("status.control")
        if before == change.after:
            kind = "same"
        elif not before:
            kind = "added"
        else:
            kind = "changed" if change.after else "removed"
        values = {"before": _shown(change.field, before), "after": _shown(change.field, change.after) or None}
        lines.append(words(f"mend.{kind}", field=words(f"field.{change.field}"), **values))
    return lines


def _lines(words: Wording, values: Mapping[str, str]) -> list[str]:
    return [f"{words.correction_key(correction.KEYS[name])}={value}" for name, value in values.items()]


def applied(words: Wording, made: Correction) -> str:
    return words("receipt.corrected", lines=", ".join(_lines(words, correction.as_texts(made))))


def _subject(words: Wording, log: StoredLog, topic: str = "") -> str:
    return f"{words('mend.subject')} [log {log.receipt}] {topic}".strip()


def log_button(words: Wording, log: StoredLog, values: Mapping[str, str], address: str) -> Button:
    """A button that corrects these fields of a log. The entrant fills in any value that is empty."""
    title = " ".join(filter(None, (log.call, log.band))) or unquoted.log(log).name or words("label.file")
    label = words("mend.button", receipt=log.receipt, log=title)
    lines = _lines(words, values)
    return replace(button(label, address, _subject(words, log), "\n".join(lines)), lines=lines)


def _field_button(words: Wording, log: StoredLog, name: str, values: Mapping[str, str], address: str) -> Button:
    """A button that corrects these values, and is labelled with the field `name`."""
    label = words(f"field.{name}")
    if values[name]:
        label += f": {_shown(name, values[name])}"
    lines = _lines(words, values)
    return replace(button(label, address, _subject(words, log, label), "\n".join(lines)), lines=lines)


def blank_buttons(words: Wording, log: StoredLog, names: Sequence[str], address: str) -> list[Button]:
    return [replace(_field_button(words, log, name, {name: ""}, address), lines=(), is_minor=True) for name in names]


def _proposed(doubt: Finding, findings: Sequence[Finding]) -> list[str]:
    if doubt.code == "local_time":
        return [str(-60 * doubt.number("hours"))]
    if doubt.code == "bad_category":
        return doubt.text("valid").split(", ")
    if doubt.code in ("band_differs", "other_band_that_day"):
        meant = band.parse(doubt.text("meant") or doubt.text("wanted"))
        return [meant] if meant else []
    if doubt.code == "not_claimed":
        return [doubt.text("name")]
    on_its_line = (other for other in findings if other.line == doubt.line and "likely" in other.values)
    return [other.text("likely") for other in on_its_line][:1]


def _proposals(findings: Sequence[Finding], known: Proposals) -> dict[str, list[str]]:
    """The likely values for each field that the findings doubt.

    `known` adds others, such as the sender's last value.
    """
    found = {}
    for doubt in findings:
        name = correction.FIELD_OF_FINDING.get(doubt.code)
        if name:
            likely = _proposed(doubt, findings) or known.get(name, [])
            found[name] = [value for value in likely if value.strip("…")][:_MOST_PROPOSALS]
    return found


def for_a_refused_log(
    words: Wording, log: StoredLog, findings: Sequence[Finding], known: Proposals, address: str
) -> list[Button]:
    """The correction buttons for a refused log. Each has a line for every error, so that one tap fixes them all."""
    likely = _proposals(findings, known)
    errors = {correction.FIELD_OF_FINDING.get(finding.code) for finding in findings if finding.severity == "error"}
    needed = {name: options for name, options in likely.items() if name in errors or name in ("clock", "band")}
    if not needed:
        return []
    values = {name: options[0] if len(options) == 1 else "" for name, options in needed.items()}
    choice = next((name for name, options in needed.items() if len(options) > 1), None)
    if choice is None:
        return [log_button(words, log, values, address)]
    return [_field_button(words, log, choice, values | {choice: option}, address) for option in needed[choice]]


def offer(
    words: Wording, log: StoredLog, findings: Sequence[Finding], known: Proposals, address: str
) -> Iterator[Block]:
    """A button for each correction that the findings make likely."""
    if log.status == "refused":
        offered = for_a_refused_log(words, log, findings, known, address)
    else:
        likely = _proposals(findings, known)
        if not likely.get("category"):
            likely.pop("category", None)  # no other is open to this log
        choices = [(name, option) for name, options in likely.items() for option in options or [""]]
        offered = [_field_button(words, log, name, {name: option}, address) for name, option in choices]
    if offered:
        yield Text(words("mend.offer"))
        yield from offered


def _how_to_put_it(words: Wording, logs: Sequence[StoredLog], names: Sequence[str], address: str) -> Iterator[Block]:
    yield Text(words("mend.how"))
    for log in logs:
        if len(logs) > 1:
            yield Text(words("mend.button", receipt=log.receipt, log=f"{log.call} {log.band or ''}".strip()) + ":")
        yield from blank_buttons(words, log, names, address)


def _refusal(words: Wording, blocks: list[Block], *, is_passed_on: bool) -> Letter:
    blocks += [Text(words("mend.passed_on"))] if is_passed_on else []
    return Letter(words("notice.not_mended_subject"), Banner([words("notice.not_mended")], "bad"), blocks, "rejected")


def not_made(
    words: Wording,
    reasons: Sequence[Finding],
    logs: Sequence[StoredLog],
    values: Mapping[str, str],
    address: str,
    *,
    is_passed_on: bool = False,
) -> Letter:
    """Says why a correction was not made. Each of the `logs` gets a button with these `values` for trying again."""
    blocks: list[Block] = [Text(words.finding(reason)) for reason in reasons]
    blocks += [log_button(words, log, values, address) for log in logs]
    return _refusal(words, blocks, is_passed_on=is_passed_on)


def not_understood(words: Wording, logs: Sequence[StoredLog], names: Sequence[str], address: str) -> Letter:
    blocks = [*_how_to_put_it(words, logs, names, address), Text(words("mend.for_qsos")), Text(words("mend.say_again"))]
    return Letter(words("mend.unclear_subject"), Banner([words("mend.unclear")], "warn"), blocks, "help")


def nothing_changed(words: Wording, lines: Sequence[str]) -> Letter:
    return Letter(words("mend.unchanged_subject"), Banner([words("mend.unchanged")]), [Items(lines)], "help")


def answer_buttons(words: Wording, token: str, address: str) -> list[Button]:
    """The Yes and No buttons for a question whose subject has this token."""
    yes, no = words("mend.yes"), words("mend.no")
    return [
        button(yes, address, f"{yes} [{token}]", yes),
        replace(button(no, address, f"{no} [{token}]", no), is_minor=True),
    ]


def please_confirm(
    words: Wording, reason: str, changes: Sequence[tuple[StoredLog, Sequence[Change]]], token: str, address: str
) -> Letter:
    """Asks the entrant to confirm a correction. `reason` names the sentence that says why we ask."""
    first, first_changes = changes[0]
    lines = dict.fromkeys(line for log, its_changes in changes for line in change_lines(words, log, its_changes))
    blocks: list[Block] = [
        Text(words(f"mend.ask_{reason}", call=first.call or None, receipt=first.receipt)),
        Items(list(lines)),
        Text(words("mend.ask_how")),
        *answer_buttons(words, token, address),
    ]
    values = {change.field: change.after for change in first_changes}
    if reason == "implausible":
        without_73 = values["power"].removesuffix("73")
        values["power"] = without_73 if without_73 != values["power"] else ""
        blocks += [Text(words("mend.ask_instead")), _field_button(words, first, "power", values, address)]
    topic = f": {first.call} [{token}]" if first.call else f" [{token}]"
    return Letter(words("mend.ask_subject"), Banner([words("mend.ask")], "warn"), blocks, "held", topic=topic)


def from_another_address(words: Wording) -> Letter:
    """The answer to a correction from another address. It never shows whether such a log exists."""
    banner = Banner([words("mend.other_address")], "warn")
    return Letter(words("mend.other_address_subject"), banner, [Text(words("mend.other_address_text"))], "held")
