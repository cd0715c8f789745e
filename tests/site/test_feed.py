"""A subscriber's calendar takes up a change only with a higher SEQUENCE and a later DTSTAMP (RFC 5545, 3.8.7)."""

from itertools import pairwise

import icalendar

from tests.site.reading import publish

MARCH, APRIL = "iac-2025-2025-03-144.example.org", "iac-2025-2025-04-144.example.org"
TWO_ROUNDS = 'extends = "iac-2025"\nbands.144.months = [3, 4]\n' + "".join(
    f"bands.{band}.months = []\n" for band in ("50", "70", "432", "1296", "shf")
)


def events(robot, folder="site"):
    found = icalendar.Calendar.from_ical(publish(robot, folder)["calendar.ics"]).walk("VEVENT")
    return {str(event["uid"]): (event["sequence"], event["dtstamp"].dt, event["dtstart"].dt.day) for event in found}


def assert_each_is_newer(seen):
    assert all(old[0] < new[0] and old[1] < new[1] for old, new in pairwise(seen))


def test_a_round_moved_twice_and_back_in_its_file(robot):
    feeds = []
    for number, change in enumerate(("", "date = 2025-03-11", "date = 2025-03-02", "")):
        robot.write("contests/iac-2025.toml", TWO_ROUNDS + (change and f"rounds.2025-03-144.{change}"))
        feeds.append(events(robot.configure("iac-2025"), f"site{number}"))
    assert [feed[MARCH][2] for feed in feeds] == [4, 11, 2, 4]
    assert_each_is_newer([feed[MARCH] for feed in feeds])
    assert len({feed[APRIL] for feed in feeds}) == 1


def test_a_round_moved_twice_cancelled_and_brought_back_by_decisions(robot, clock):
    clock("2025-02-20T09:00")
    robot.write("contests/iac-2025.toml", TWO_ROUNDS)
    feeds = [events(robot.configure("iac-2025"))]
    for day in ("2025-03-11", "2025-03-02", "2025-03-04"):
        robot.decide("move", "iac-2025", "2025-03-144", day)
        feeds.append(events(robot))
    robot.decide("cancel", "iac-2025", "2025-03-144")
    assert list(events(robot)) == [APRIL]
    robot("undo", 4, "--why", "it takes place after all")
    feeds.append(events(robot))
    assert [feed[MARCH][2] for feed in feeds] == [4, 11, 2, 4, 4]
    assert_each_is_newer([feed[MARCH] for feed in feeds])
    assert len({feed[APRIL] for feed in feeds}) == 1
