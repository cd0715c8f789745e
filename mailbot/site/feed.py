"""The calendar as an iCalendar file.

A subscriber's calendar takes up a change only where the event's SEQUENCE and DTSTAMP have risen. So the archive notes
each round as the feed last gave it, and counts the changes, whether they came from the contest file or a decision.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

import msgspec

from mailbot.contest.editions.calendar import Round
from mailbot.contest.editions.edition import Contest
from mailbot.robot import Robot

_NOTES = "feed"


class Revision(msgspec.Struct, array_like=True):
    times: tuple[datetime, datetime, datetime] | None  # start, end and deadline; None while the round is cancelled
    sequence: int
    stamp: datetime


def _name(contest: Contest, round_: Round) -> str:
    return f"{contest.id}-{round_.id}"


def revise(robot: Robot, contests: Sequence[Contest], now: datetime) -> dict[str, Revision]:
    """Brings the notes up to date with the calendars, and returns them by the event's name."""
    now = now.replace(microsecond=0)
    notes = msgspec.json.decode(robot.archive.recall(_NOTES) or "{}", type=dict[str, Revision])
    current = {}
    for contest in contests:
        for round_ in contest.rounds.values():
            name = _name(contest, round_)
            current[name] = (round_.start, round_.end, round_.deadline)
            # A round that its file has moved may have gone out, with SEQUENCE 0, before there were notes.
            notes.setdefault(name, Revision(current[name], int(round_.id in contest.rules.rounds), now))
    for name, old in notes.items():
        if old.times != current.get(name):
            notes[name] = Revision(current.get(name), old.sequence + 1, max(now, old.stamp + timedelta(seconds=1)))
    robot.archive.remember(_NOTES, msgspec.json.encode(notes).decode())
    return notes


def write(robot: Robot, contests: Sequence[Contest], revisions: Mapping[str, Revision]) -> bytes:
    """Writes the iCalendar file. A cancelled round is left out, which removes it from subscribers' calendars."""
    from icalendar import Calendar, Event  # slow to load, and the feed seldom changes

    settings = robot.settings
    words, domain = robot.templates.words[settings.language], settings.address.partition("@")[2]
    calendar = Calendar()
    calendar.add("prodid", "-//mailbot//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", settings.name)
    for contest in contests:
        for round_ in contest.rounds.values():
            revision = revisions[_name(contest, round_)]
            event = Event()
            event.add("uid", f"{_name(contest, round_)}.{domain}")
            event.add("sequence", revision.sequence)
            event.add("dtstamp", revision.stamp)
            event.add("last-modified", revision.stamp)
            event.add("dtstart", round_.start)
            event.add("dtend", round_.end)
            event.add("summary", f"{contest.rules.name} {words.band(contest, round_.band)}")
            event.add("description", words("site.event", address=settings.address, deadline=round_.deadline))
            calendar.add_component(event)
    return bytes(calendar.to_ical())
