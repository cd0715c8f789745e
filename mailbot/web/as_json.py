"""The answers for programs: a list with what `mailbot check` gives for each log."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from mailbot.contest.editions.edition import Contest
from mailbot.contest.judging.arrival import Arrival
from mailbot.contest.judging.judged_log import JudgedLog
from mailbot.intake import previews
from mailbot.render import log_facts
from mailbot.render.letters import receipt
from mailbot.render.letters.receipt import Receipt
from mailbot.render.wording import Wording
from mailbot.web.drafts import Drafts
from mailbot.web.posted import Opened

JsonLog = Mapping[str, object]


def _without_logs(words: Wording, opened: Opened) -> list[JsonLog]:
    return [log_facts.as_data(Path(name), JudgedLog(name, [finding]), words) for name, finding in opened.left_out]


def of_check(words: Wording, opened: Opened, contests: Sequence[Contest]) -> list[JsonLog]:
    choice = previews.meant(opened.found, Arrival(), previews.known_contests(contests), carry_forward=True)
    names = {file: opened.held_in[found] for file, found in choice.found_as.items()}
    logs: list[JsonLog] = [log_facts.as_data(Path(names[file]), judged, words) for file, judged in choice.logs.items()]
    return logs + _without_logs(words, opened)


def of_upload(words: Wording, opened: Opened, made: Drafts, receipts: Sequence[Receipt]) -> list[JsonLog]:
    """The JSON answer to an upload. A file that holds no log is listed without a receipt."""
    names = {draft.file.name: opened.held_in.get(draft.found, "") for draft in made.logs}
    entered: list[JsonLog] = []
    for one in receipts:
        facts = log_facts.as_data(Path(names.get(one.judged.name) or one.judged.name), one.judged, words)
        entered.append({**facts, "receipt": one.log.receipt, "status": receipt.status_of([one])})
    return entered + [{**facts, "receipt": None, "status": "rejected"} for facts in _without_logs(words, opened)]
