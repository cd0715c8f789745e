"""The answers for programs: a list with what `mailbot check` gives for each log."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import previews, versions
from mailbot.render import log_facts
from mailbot.render.letters import receipt
from mailbot.render.letters.receipt import Receipt
from mailbot.render.wording import Wording
from mailbot.web.posted import Opened


def _without_logs(words: Wording, opened: Opened) -> list[dict[str, Any]]:
    return [log_facts.as_data(Path(name), JudgedLog(name, [finding]), words) for name, finding in opened.left_out]


def _log(words: Wording, opened: Opened, judged: JudgedLog) -> dict[str, Any]:
    held_in = next((name for file, name in opened.logs.items() if file.name == judged.name), judged.name)
    return log_facts.as_data(Path(held_in), judged, words)


def of_check(words: Wording, opened: Opened, contests: Sequence[Contest]) -> list[dict[str, Any]]:
    known = previews.known_contests(contests)
    judged = {file: previews.judge_file(file, Arrival(), known, carry_forward=True) for file in opened.logs}
    meant = versions.choose(judged, opened.distance).logs
    return [_log(words, opened, log) for file, log in judged.items() if file in meant] + _without_logs(words, opened)


def of_upload(words: Wording, opened: Opened, receipts: Sequence[Receipt]) -> list[dict[str, Any]]:
    """A file that holds no log is not stored, and has no receipt."""
    entered = [
        _log(words, opened, one.judged) | {"receipt": one.log.receipt, "status": receipt.status_of([one])}
        for one in receipts
    ]
    return entered + [data | {"receipt": None, "status": "rejected"} for data in _without_logs(words, opened)]
