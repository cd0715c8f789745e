"""Who speaks for a station, and what a stranger can learn or do by claiming its call."""

import pytest

from tests.making import COMMITTEE, ENTRANT, QSOS, ROUND, TOTAL, edi, km, mail, on, qso, reply_to, text_of, utc

STRANGER, FORM = "stranger@example.org", "noreply@example.org"
SHORT = km("JN55VI", "JN54QL") + 250


def to(address, mails):
    return [one for one in mails if one["To"] == address]


def nothing_of_the_owner(mails):
    return mails and not any(secret in text_of(one) for one in mails for secret in (ENTRANT, str(TOTAL), "JN61GV"))


@pytest.fixture
def known(robot):
    robot.receive(mail(edi(on("250204"))), arrival=utc("2025-02-05"))
    return robot


def test_a_known_address_is_told_of_a_new_one_and_is_never_held_for_it(known):
    first = known.receive(mail(edi(QSOS[:1]), sender=STRANGER))
    assert len(to(ENTRANT, first)) == 1 and STRANGER not in text_of(to(ENTRANT, first)[0])
    second = known.receive(mail(edi()))
    assert known.totals() == {"IK3ZZZ": TOTAL} and nothing_of_the_owner(to(STRANGER, second))
    known.receive(mail(edi(QSOS[:1]), sender=STRANGER))
    assert known.statuses() == ["accepted", "replaced", "accepted", "held"]


def test_a_strangers_other_band_leaves_the_entry_of_a_known_address(known, clock):
    clock("2025-03-26T09:00")
    logs = [edi([qso("IZ4ZZY", "JN54QL", day="250325")], PSect="5IT", PBand=band) for band in ("10 GHz", "2,3 GHz")]
    known.receive(mail(logs[0], sender=STRANGER), mail(logs[1]))
    known("rescore", ROUND[0])
    assert known.totals(ROUND[0], "2025-03-shf") == {"IK3ZZZ": 2 * km("JN55VI", "JN54QL")}
    assert "log-2" in known.tasks()


def test_a_log_for_a_round_that_is_still_open_makes_nobody_known(robot, clock):
    clock("2025-03-14T09:00")
    robot.receive(mail(edi(on("250311"), PBand="432 MHz", PSect="3IT")))
    robot.receive(mail(edi(on("250313"), PBand="50 MHz", PSect="1IT"), sender=STRANGER))
    robot.receive(mail(edi(on("250311", QSOS[:1]), PBand="432 MHz", PSect="3IT"), sender=STRANGER))
    assert robot.statuses() == ["accepted", "accepted", "held"]


def test_whoever_came_first_learns_nothing_from_asking_or_from_saying_yes(robot):
    robot.receive(mail(edi(QSOS[:1]), sender=STRANGER))
    (request,) = to(STRANGER, robot.receive(mail(edi())))
    after_yes = robot.receive(reply_to(request, "yes", STRANGER))
    assert nothing_of_the_owner([request, *to(STRANGER, after_yes)])
    assert str(TOTAL) in text_of(to(ENTRANT, after_yes)[0])


def test_admitting_a_held_log_hands_the_entry_over(robot):
    robot.receive(mail(edi(QSOS[:1]), sender=STRANGER), mail(edi()), mail(edi(QSOS[:2]), sender=STRANGER))
    robot.decide("admit", 2)
    told = robot.new_mail()
    assert robot.totals() == {"IK3ZZZ": TOTAL} and nothing_of_the_owner(to(STRANGER, told))
    assert [reply["X-Mailbot-Status"] for reply in to(ENTRANT, told)] == ["accepted"]

    asked = robot.receive(mail(edi(QSOS[:1], SPowe="5"), sender=STRANGER))
    assert robot.totals() == {"IK3ZZZ": TOTAL} and len(to(ENTRANT, asked)) == 1
    robot.receive(mail(edi(QSOS[:1], SPowe="6")))
    assert robot.json("rescore", *ROUND) == [] and robot.totals() == {"IK3ZZZ": SHORT}


def test_a_replacement_is_told_or_else_held(robot):
    robot.configure(replies_per_sender=2).receive(mail(edi(QSOS[:2])))
    (told,) = robot.receive(mail(edi(), Precedence="bulk"))
    assert told["To"] == ENTRANT and "ricevuta n. 1" in text_of(told)
    assert robot.receive(mail(edi(QSOS[:1]))) == []
    assert (robot.totals(), robot.tasks()["log-3"]["kind"]) == ({"IK3ZZZ": TOTAL}, "untold")


def test_behind_a_relay_a_sender_is_relay_and_author_together(robot):
    robot.receive(mail(edi()), mail(edi(QSOS[:1]), sender=FORM, Reply_To=ENTRANT))
    for author in ("iz4zzy@example.org", "iz4zzy@example.org", STRANGER):
        robot.receive(mail(edi(call="IZ4ZZY"), sender=FORM, Reply_To=author))
    assert robot.statuses() == ["accepted", "held", "replaced", "accepted", "held"]
    (answer,) = robot.receive(mail(subject="STATUS", Reply_To=STRANGER))
    assert "IK3ZZZ" not in text_of(answer)


def test_a_mail_that_fails_dmarc_replaces_a_sound_one_only_after_a_yes(robot):
    failing = {"Authentication_Results": "mx.example.org; dmarc=fail (p=none)"}
    robot.configure(imap={"trusted_server": "mx.example.org"}).receive(mail(edi()))
    _, request = robot.receive(mail(edi(QSOS[:1]), **failing))
    assert robot.totals() == {"IK3ZZZ": TOTAL}
    robot.receive(mail(subject=f"Re: {request['Subject']}", body="sì", **failing))
    _, request = robot.receive(mail(edi(QSOS[:2]), **failing))
    assert robot.statuses() == ["replaced", "accepted", "held"]
    robot.receive(mail(subject=f"Re: {request['Subject']}", body="sì", **failing))
    assert robot.statuses() == ["replaced", "replaced", "accepted"]


def test_requests_to_confirm_count_against_the_cap(robot):
    robot.configure(replies_per_sender=3).receive(mail(edi()))
    mails = robot.receive(*(mail(edi(QSOS[:1]), sender=f"s{n}@example.org") for n in range(5)))
    assert len(to(ENTRANT, mails)) == 2


@pytest.mark.parametrize("proof", ["none", "dmarc", "admit"])
def test_the_address_in_a_forwarded_log_is_mailed_only_on_proof_of_the_committee(robot, clock, proof):
    robot.configure(imap={"trusted_server": "mx.example.org"})
    verdict = "pass" if proof == "dmarc" else "none"
    mails = robot.receive(
        mail(edi(RHBBS=ENTRANT), COMMITTEE, Authentication_Results=f"mx.example.org; dmarc={verdict}")
    )
    if proof == "admit":
        assert robot.tasks()["forward-1"]["commands"][0].startswith("mailbot decide admit 1")
        robot.decide("admit", 1)
    mails += robot.receive(mail(edi(QSOS[:1]), sender=STRANGER))
    clock("2025-03-08T09:00")
    robot("release", *ROUND)
    assert bool(to(ENTRANT, mails + robot.new_mail())) == (proof != "none")
