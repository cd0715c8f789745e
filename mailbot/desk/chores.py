"""The daemon's long work: closing rounds, the weekly summary and the site.

The daemon runs this module as a process of its own, so receipts never wait for it and its memory is given back.
"""

import logging
import os
import sqlite3
import sys
from datetime import datetime
from pathlib import Path

from mailbot import files, journal, times
from mailbot.contest.calendar import Round
from mailbot.contest.edition import Contest
from mailbot.desk import attention, publishing, rescoring, weekly
from mailbot.desk.office import Desk
from mailbot.errors import MailbotError, explain
from mailbot.render import summary

log = logging.getLogger("mailbot.chores")


def _to_close(desk: Desk) -> list[tuple[Contest, Round]]:
    """A round closes only once the mailbox has been read past its deadline: an outage makes nobody late."""
    polled = desk.archive.recall("polled")
    if not polled or desk.archive.messages.count("waiting"):
        return []
    stale = {(record.contest, record.round) for record in desk.archive.results.stale_rounds()}
    return [
        (contest, round_)
        for contest in desk.contests()
        for round_ in contest.rounds.values()
        if (contest.id, round_.id) in stale and round_.deadline < times.from_iso(polled)
    ]


def _site_is_behind(desk: Desk, now: datetime) -> bool:
    return bool(desk.settings.site.folder) and desk.archive.recall("published") != publishing.version(desk, now)


def are_due(desk: Desk) -> bool:
    desk.refresh()
    now = times.now()
    return bool(_to_close(desk) or weekly.due(desk, now) or _site_is_behind(desk, now))


def _close(desk: Desk, contest: Contest, round_: Round, now: datetime) -> None:
    key, archive = (contest.id, round_.id), desk.archive

    def announce() -> None:
        news = weekly.round_news(desk, contest, round_, now)
        tasks = [
            *attention.of_logs(archive, desk.contests(), contest=contest.id, round=round_.id),
            *attention.of_round(archive, contest, archive.results.round(*key), now),
        ]
        once = f"closed:{contest.id}:{round_.id}:{times.iso(round_.deadline)}"
        if news.entries:
            desk.tell_committee(once, lambda words: summary.round_closed(words, news, tasks))

    rescoring.rescore(desk, [key], along_with=announce)
    log.info("Cross-checked %s %s", *key)


def do(desk: Desk) -> None:
    with files.lock(desk.settings.database, "chores", wait=True):
        now = times.now()
        for contest, round_ in _to_close(desk):
            _close(desk, contest, round_, now)
        weekly.send_if_due(desk, now)
        if desk.settings.site.folder and _site_is_behind(desk, now):
            version = publishing.version(desk, now)
            publishing.publish(desk, desk.settings.site.folder)
            desk.archive.remember("published", version)


if __name__ == "__main__":
    os.nice(10)
    journal.start()
    try:
        do(Desk(Path(sys.argv[1])))
    except (MailbotError, OSError, sqlite3.Error) as error:
        log.error("%s", explain(error))
        sys.exit(1)
