import sqlite3
from contextlib import closing

import pytest

from mailbot.store import compression
from tests.making import COMMITTEE, ENTRANT, ROUND, adif, edi, ft8, mail, utc
from tests.small_round import enter_round

PRIVATE = {"RName": "Nome Cognome", "RAdr1": "Via Privata 1", "RPhon": "0123456789", "RHBBS": ENTRANT}


def stored(robot):
    """The files' bytes, and all that is compressed in them."""
    found = [path.read_bytes() for path in robot.folder.glob("mailbot.db*")]
    for path in robot.folder.glob("mailbot.db*"):
        if path.read_bytes().startswith(b"SQLite"):
            with closing(sqlite3.connect(path)) as db:
                for (table,) in db.execute("select name from sqlite_master where type = 'table'"):
                    values = (value for row in db.execute(f"select * from {table}") for value in row)
                    packed = (v for v in values if isinstance(v, bytes) and v.startswith(compression.MAGIC))
                    found += map(compression.decompress, packed)
    return b"".join(found)


@pytest.mark.parametrize("person", [ENTRANT.upper(), "ik3zzz"])
def test_personal_data_goes_and_the_scores_stay(robot, clock, person):
    enter_round(robot)
    sent = mail(edi(remarks="NEWBIE, compleanno", **PRIVATE))
    robot.receive(sent, mail(subject="Domanda privata"))
    clock("2025-03-10T09:00")
    robot.do_chores()
    robot("release", *ROUND)
    robot.new_mail()
    before, secrets = robot.results(), [*PRIVATE.values(), "compleanno", "Domanda privata"]
    robot("erase", person, "--dry-run")
    robot("erase", person, typed="n\n", code=1)
    assert all(secret.encode() in stored(robot) for secret in secrets)

    robot("erase", person, "--yes")
    assert [letter["To"] for letter in robot.new_mail()] == [COMMITTEE]
    assert [secret for secret in secrets if secret.encode() in stored(robot)] == []
    assert robot.json("rescore", ROUND[0]) == [] and robot.results() == before
    assert b"iz4zzy@example.org" in stored(robot)
    assert robot.receive(sent) == [] and ENTRANT.encode() not in stored(robot)  # read from the mailbox again


def test_of_a_station_log_only_the_rounds_qsos_stay(robot):
    robot.configure("ft8-2024")
    log = adif(ft8("DL9ZZZ", "JO31", day="20230101"), ft8("IZ4ZZY", "JN54", station_callsign=None, name="Nome"))
    robot.receive(mail({"log.adi": log}, subject="IK3ZZZ"), arrival=utc("2024-03-07"))
    robot("erase", ENTRANT, "--yes")
    robot("rescore", "ft8-2024")
    assert robot.totals("ft8-2024", "2024-03-144") == {"IK3ZZZ": 1}
    assert b"DL9ZZZ" not in stored(robot) and b"Nome" not in stored(robot)


def test_erasing_a_call_leaves_whoever_once_sent_its_log(robot):
    friend = "iz4zzy@example.org"
    robot.receive(mail(edi()), mail(edi(RName="Copy"), sender=friend), mail(edi(call="IZ4ZZY"), sender=friend))
    assert f"mailbot erase {friend}" in robot("erase", "IK3ZZZ", "--yes").stderr
    assert [log["sender"] or None for log in robot.json("logs")] == [None, friend, friend]


def test_the_address_in_a_forwarded_log_can_be_erased(robot):
    robot.receive(mail(edi(RHBBS="home@example.org"), sender="committee@example.org"))
    robot("erase", "home@example.org", "--yes")
    assert b"home@example.org" not in stored(robot)


@pytest.mark.parametrize("person", ["IK3ZZZ", "home@example.org"])
def test_the_logs_own_address_goes_and_other_peoples_mail_stays(robot, person):
    other = mail(sender="friend@example.org", subject="Domanda", body="Scrivete a home@example.org")
    robot.receive(mail(edi(RHBBS="Home@example.org")), mail(sender="home@example.org", subject="Segreto"), other)
    if person == "IK3ZZZ":  # a log can name anybody's address
        assert "mailbot erase home@example.org" in robot("erase", person, "--yes").stderr
        assert b"Segreto" in stored(robot)
    assert "are left: 3." in robot("erase", "home@example.org", "--yes").stderr
    assert b"Segreto" not in stored(robot) and b"Home@" not in stored(robot)
    assert robot("original", 3, "--message").stdout_bytes == other


def test_erasing_reaches_databases_put_aside_and_outlasts_a_restore(robot):
    first, second = (mail(edi(remarks=remark, **PRIVATE)) for remark in ("primo", "secondo"))
    robot.receive(first)
    backup = robot("backup", "backups").stdout.strip()
    robot("restore", backup)
    damaged = robot.write("mailbot.db.before-20250101T000000", f"damaged {ENTRANT}" * 100)
    robot.receive(second)
    totals = robot.totals()
    robot("erase", ENTRANT, "--yes")
    assert ENTRANT.encode() not in stored(robot) and not damaged.exists()
    assert list(robot.folder.glob("mailbot.db.before-*"))

    (robot.folder / "mailbot.db").write_bytes(b"damaged" * 1000)
    assert "erased again" in robot("restore", backup).stderr
    assert ENTRANT.encode() not in stored(robot)
    assert robot.receive(second) == []  # still in the mailbox
    assert ENTRANT.encode() not in stored(robot) and b"Via Privata" not in stored(robot) and robot.totals() == totals


def test_a_bounce_of_our_mail_to_them_goes_too(robot):
    (receipt,) = robot.receive(mail(edi()))
    returned = f"User unknown\n\nTo: {ENTRANT}\nMessage-ID: {receipt['Message-ID']}\n"
    robot.receive(mail(sender="MAILER-DAEMON@example.org", subject="Undelivered", body=returned))
    robot("erase", ENTRANT, "--yes")
    assert ENTRANT.encode() not in stored(robot)


def test_an_erased_station_log_keeps_its_corrected_clock_and_its_voided_qso(robot, clock):
    round_, earlier = ("ft8-2024", "2024-03-144"), [ft8("K1ZZZ", "FN42", day="20240101", band="20m")] * 5
    ahead = adif(*earlier, ft8("IZ4ZZY", "JN54", "2000"), ft8("IW0ZZS", "JN61", "2000"))
    partner = adif(ft8("IK3ZZZ", "JN55", "1900", station_callsign="IZ4ZZY", my_gridsquare="JN54"))
    robot.configure(round_[0]).submit(ahead, partner, received="2024-03-07T09:00")
    robot.decide("correct", 1, "--clock", "-60")
    robot.decide("void", *round_, "IK3ZZZ", 8)
    robot("erase", "IK3ZZZ", "--yes")
    assert robot.json("rescore", *round_) == []
    assert robot.totals(*round_) == {"IK3ZZZ": 1, "IZ4ZZY": 1}  # one QSO in one square
