"""Nobody can spend our quota: mail is capped by who causes it, and each kind has its share of the provider's limits."""

import pytest

from mailbot.daemon.dispatch import Dispatch
from mailbot.mail.outgoing import Outgoing
from mailbot.store.tables.outbox import Priority
from tests.making import COMMITTEE, ENTRANT, QSOS, ROUND, address_of, edi, entry, mail, on
from tests.web.visiting import Door

CALLS = [f"IK2A{letter}Z" for letter in "ABCDEFGHIJKLM"]
ADDRESSES = [address_of(call) for call in CALLS]
STRANGER = "stranger@example.org"
NOTE = Outgoing("A note", "73\n", "<p>73</p>")


def through(sender, calls):
    return [mail(edi(call=call), sender=sender, Reply_To=address_of(call)) for call in calls]


def recipients(mails):
    return [one["To"] for one in mails if one["To"] != COMMITTEE]


def sent_now(robot):
    with robot.opened() as opened:
        dispatch, sent = Dispatch(opened), []
        while due := dispatch.next():
            dispatch.sent(due[0])
            sent.append(due[0].recipient)
        return sent


def queue(robot, addresses, priority=Priority.RECEIPT, *, wrote_itself=False):
    with robot.opened() as opened, opened.archive.transaction():
        for address in addresses:
            with opened.quota.caused_by_sender(address, is_believed=wrote_itself):
                opened.post(f"note:{address}", address, NOTE, priority)


def many(name, count):
    return [f"{name}{number}@example.org" for number in range(count)]


@pytest.fixture
def known(robot, clock):
    """ENTRANT took part in February."""
    clock("2025-02-05T09:00")
    robot.receive(mail(edi(on("250204"))))
    clock("2025-03-05T09:00")
    return robot


def test_one_from_reaches_ten_unknown_addresses_a_day_and_every_log_counts(known, clock):
    robot = known
    assert recipients(robot.receive(*through(STRANGER, CALLS[:12]))) == ADDRESSES[:10]
    assert robot.statuses() == ["accepted"] * 13
    assert [message["reply"] for message in robot.json("messages")].count("capped") == 2
    assert "mailbot resend 12" in robot("summary").stdout
    assert robot.receive(*through("Stran.ger+again@example.org", CALLS[12:])) == []
    again = mail(edi(QSOS[:1], call=CALLS[0]), sender=STRANGER, Reply_To=ADDRESSES[0])
    own, for_known = mail(subject="HELP", sender=STRANGER), mail(subject="HELP", sender=STRANGER, Reply_To=ENTRANT)
    assert recipients(robot.receive(again, own, for_known)) == [ADDRESSES[0], STRANGER, ENTRANT]
    clock("2025-03-06T09:01")
    assert recipients(robot.receive(*through(STRANGER, ["IK2ZZA"]))) == [address_of("IK2ZZA")]


def test_a_relay_has_its_own_cap(robot):
    robot.configure(relays=["Form@example.org"], new_addresses_per_relay=3, new_addresses_per_sender=1)
    assert recipients(robot.receive(*through("form@example.org", CALLS[:4]))) == ADDRESSES[:3]
    assert recipients(robot.receive(*through(STRANGER, CALLS[4:6]))) == [ADDRESSES[4]]


def test_one_mailbox_is_not_answered_under_ever_new_spellings(robot):
    robot.configure(new_addresses_per_sender=2)
    assert len(robot.receive(*(mail(subject="HELP", sender=f"a+{n}@example.org") for n in range(4)))) == 2


def test_a_visitor_is_capped_alone_and_check_reports_are_no_way_round(robot, clock):
    with Door(robot, new_addresses_per_sender=2) as door:
        for call in CALLS[:5]:
            assert door.visitor("192.0.2.1").status(edi(call=call), address_of(call)) == "accepted"
        door.visitor("192.0.2.2").upload(edi(call=CALLS[5]), ADDRESSES[5])
    assert recipients(robot.new_mail()) == [*ADDRESSES[:2], ADDRESSES[5]]
    assert not any(b"192.0.2" in path.read_bytes() for path in robot.folder.glob("mailbot.db*"))
    robot("resend", 3)
    robot.receive(entry(CALLS[3]))
    clock("2025-03-08T00:01")
    robot("release", *ROUND, "--force")
    assert sorted(recipients(robot.new_mail())) == [*ADDRESSES[:4], ADDRESSES[5]]


def test_unproven_addresses_get_a_third_of_each_limit_and_go_last(known, clock):
    robot = known.configure(smtp={"max_per_hour": 12})
    queue(robot, many("typed", 10))
    queue(robot, [COMMITTEE], Priority.COMMITTEE)
    queue(robot, [ENTRANT])
    assert sent_now(robot) == [ENTRANT, COMMITTEE, *many("typed", 4)]
    clock("2025-03-05T10:01")
    assert sent_now(robot) == many("typed", 8)[4:]


def test_a_flood_of_newcomers_leaves_room_for_known_entrants_and_alarms(known):
    robot = known.configure(smtp={"max_per_hour": 20})
    queue(robot, many("new", 25), wrote_itself=True)
    assert sent_now(robot) == many("new", 18)
    queue(robot, [ENTRANT])
    queue(robot, [COMMITTEE], Priority.COMMITTEE)
    assert sent_now(robot) == [ENTRANT, COMMITTEE]


def test_max_per_hour_keeps_the_daily_cap(robot):
    robot.configure(smtp={"max_per_hour": 5000, "max_per_day": None})
    queue(robot, many("member", 451), Priority.COMMITTEE)
    with robot.opened() as opened, opened.archive.transaction():
        opened.archive.connection.run("update outbox set state = 'sent', sent = queued where id < 450")
    assert sent_now(robot) == ["member449@example.org"]
