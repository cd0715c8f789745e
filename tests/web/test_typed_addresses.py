"""What an address that anybody can type may gain, and what it may not."""

import re

import pytest

from tests.making import ENTRANT, QSOS, ROUND, TOTAL, edi, km, mail, on, reply_to, status_of, text_of, utc
from tests.web.visiting import URL, Door, Page

STRANGER = "stranger@example.org"
SHORTER, SHORTER_TOTAL = edi(QSOS[:1]), km("JN55VI", "JN54QL") + 250


def requests(mails):
    return {one["To"]: one for one in mails if "[MB-" in one["Subject"]}


def link_in(request):
    return re.search(rf"{URL}(/confirm-\S+)", text_of(request))[1]


def test_only_the_browser_that_sent_the_entry_replaces_it_at_once(robot, door):
    own = door.visitor()
    assert own.status(edi(), "mistyped@example.org") == "accepted"
    assert own.status(SHORTER) == own.status(edi()) == "accepted"
    assert {one["To"] for one in robot.new_mail()} == {"mistyped@example.org", ENTRANT}
    for other in (door.visitor(), door.visitor(cookies=False)):
        page = other.check(SHORTER).send()
        assert "Your log is held" in page.text
        assert not any(secret in page.text for secret in (str(TOTAL), "IW0ZZS", "mistyped", "no. 3"))
    assert robot.totals() == {"IK3ZZZ": TOTAL}

    (request,) = requests(robot.new_mail()).values()
    assert request["To"] == ENTRANT
    robot.receive(reply_to(request, "SI"))
    assert robot.totals() == {"IK3ZZZ": SHORTER_TOTAL}
    assert own.status(edi(remarks="again")) == "held"


def test_a_link_shows_a_button_works_once_and_expires(robot, door, clock):
    robot.receive(mail(edi()))
    visitor, holder = door.visitor(), door.visitor()
    assert visitor.status(SHORTER, STRANGER) == "held"
    mails = robot.new_mail()
    link = link_in(requests(mails)[ENTRANT])
    assert not any(link in text_of(one) or ENTRANT in text_of(one) for one in mails if one["To"] == STRANGER)

    question = Page(holder, holder.get(link))
    assert "button" in question.tags
    assert not any(secret in question.text for secret in (STRANGER, str(SHORTER_TOTAL)))
    assert holder.get(link.replace(".html", ".en.html")).status_code == 200
    receipt, expiry, signature = link.removeprefix("/confirm-").split("-")
    for altered in (f"1-{expiry}-{signature}", f"{receipt}-{int(expiry) + 1}-{signature}", "x"):
        assert holder.post(f"/confirm-{altered.removesuffix('.html')}.html").status_code == 410
    clock("2025-03-12T09:02")
    assert holder.post(link).status_code == 410
    assert robot.totals() == {"IK3ZZZ": TOTAL}

    clock("2025-03-09T09:00")  # past the deadline: the upload's own time stands
    assert holder.post(link).status_code == 200
    assert robot.totals() == {"IK3ZZZ": SHORTER_TOTAL}
    assert [one["X-Mailbot-Status"] for one in robot.new_mail() if one["To"] == STRANGER] == ["accepted"]
    robot("undo", robot.json("decisions")[-1]["id"], "--why", "a mistake")
    assert holder.post(link).status_code == 410


def test_mail_from_the_typed_address_takes_the_entry_back_for_good(robot, door):
    stranger = door.visitor()
    assert "Your log is in" in stranger.check(SHORTER).send(locator="JN45AA").text
    assert "Se non l'hai inviato tu" in text_of(robot.new_mail()[0])
    assert status_of(robot.receive(mail(edi()))) == ["accepted"]
    assert robot.totals() == {"IK3ZZZ": TOTAL}  # without the planted locator
    assert stranger.status(edi(QSOS[:2])) == "held"


def test_a_known_address_is_told_of_a_stranger_and_is_the_one_to_confirm(robot, door, clock):
    clock("2025-02-05T09:00")
    robot.receive(mail(edi(on("250204"))))
    clock("2025-03-05T09:00")
    stranger = door.visitor()
    assert stranger.status(SHORTER, STRANGER) == "accepted"
    assert {one["To"] for one in robot.new_mail()} == {STRANGER, ENTRANT}

    assert door.visitor().status(edi()) == "held"
    asked = requests(robot.new_mail())
    assert list(asked) == [ENTRANT]
    assert door.visitor().post(link_in(asked[ENTRANT])).status_code == 200
    assert stranger.status(edi(QSOS[:2]), STRANGER) == "held"
    assert list(requests(robot.receive(mail(SHORTER, sender=STRANGER)))) == [ENTRANT]
    assert robot.totals() == {"IK3ZZZ": TOTAL}


@pytest.mark.parametrize("typed", [ENTRANT, STRANGER])
def test_an_upload_does_not_replace_mail_that_waited_in_the_mailbox(robot, door, typed):
    assert door.visitor().status(SHORTER, typed) == "accepted"
    assert list(requests(robot.receive(mail(edi()), arrival=utc("2025-03-05T08:00")))) == [ENTRANT]
    assert (robot.statuses(), robot.totals()) == (["held", "accepted"], {"IK3ZZZ": TOTAL})


def test_no_mail_carries_an_uploaders_text(robot, door, clock):
    bait = "BUY-PILLS.EXAMPLE"
    junk = [
        f"250304;1900;{bait};1;59;;59;;;JN54QL",
        f"250304;1901;IK2ZZW;{bait};59;;59;;{bait};{bait}",
        f"25030 {bait}",
    ]
    keys = {"PSect": bait, "SPowe": bait, "PClub": bait, "RHBBS": f"{bait}@example.org", "remarks": bait}
    logs = [edi([*QSOS, *junk], **keys), edi(junk, "IK3ZZY", bait, **keys), edi(call=bait, PBand=bait)]
    for log in [*logs, edi(on("250302"), "IK3ZZX")]:
        assert bait in door.visitor().check({f"{bait}.edi": log}).send(STRANGER).text
    assert door.visitor().check(edi(call="IK3ZZW")).send(STRANGER, category=bait, subcategory=bait).status == 400
    clock("2025-03-07T09:00")
    mails = robot.do_chores() + robot.receive(mail(sender=STRANGER, subject="STATUS"))
    mails = [one for one in mails if one["To"] == STRANGER]
    assert any("non è ancora in gara" in one["Subject"] for one in mails)
    for one in mails:
        assert "PILLS" not in (one["Subject"] + text_of(one) + text_of(one, "html")).upper()


def test_the_form_floods_no_address_and_silences_none(robot, clock):
    with Door(robot, replies_per_sender=6, web={"mails_per_day": 4}) as door:
        robot.receive(mail(edi()))
        for n in range(4):
            page = door.visitor(f"192.0.2.{n}").check(SHORTER).send(f"victim+{n}@example.org")
        assert "No copy is mailed" in page.text
        assert "The committee will decide" in page.text
        assert sorted(one["To"] for one in robot.new_mail()) == [
            ENTRANT,
            "victim+0@example.org",
            "victim+1@example.org",
        ]
        assert status_of(robot.receive(mail(edi(QSOS[:2])))) == ["accepted"]

        for n, letter in enumerate("ABCDEF"):
            assert (
                door.visitor(f"2001:db8::{n}").status(edi(call=f"IK3ZZ{letter}"), f"{letter}@example.org") == "accepted"
            )
        assert len(robot.new_mail()) == 4
        for letter in "ABC":
            door.visitor("192.0.2.99").upload(edi(call=f"IK4ZZ{letter}", locator=""), f"{letter}4@example.org")
        assert len(robot.new_mail()) == 1
    clock("2025-03-07T09:00")
    assert [one["To"] for one in robot.do_chores() if "non è ancora in gara" in one["Subject"]] == ["a4@example.org"]
    robot.decide("reject", len(robot.statuses()))
    assert [one["To"] for one in robot.new_mail()] == ["c4@example.org"]


def test_made_up_entries_bring_no_flood_of_check_reports(robot, clock):
    with Door(robot, replies_per_sender=2) as door:
        for letter in "ABC":
            assert door.visitor().status(edi(call=f"IK3ZZ{letter}")) == "accepted"
        door.visitor("192.0.2.2").upload(edi())  # the address's owner loses nothing by it
    robot.new_mail()
    clock("2025-03-08T00:01")
    robot("release", *ROUND, "--force")
    reports = [one["Subject"] for one in robot.new_mail() if one["To"] == ENTRANT]
    assert sorted(re.search("IK3ZZ.", subject)[0] for subject in reports) == ["IK3ZZA", "IK3ZZB", "IK3ZZZ"]
