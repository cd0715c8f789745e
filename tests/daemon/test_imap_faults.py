from contextlib import closing

from mailbot.demo.servers import PASSWORD, wait_for
from tests.making import COMMITTEE, ENTRANT, IN_TIME, address_of, entry, mail, status_of, utc
from tests.servers import Cable


def test_an_outage_past_the_deadline_makes_nobody_late_and_closes_no_round(wired, dovecot, smtp, clock):
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    wired("run", "--once")
    dovecot.stop()
    dovecot.drop(entry("IK3ZZY"), utc("2025-03-07T23:00"))
    clock("2025-03-09T12:00")
    wired("run", "--once", code=1)
    assert "IMAP 127.0.0.1" in wired.json("status", code=1)["problems"][0]
    assert not smtp.to(COMMITTEE)
    dovecot.start()
    wired("run", "--once")
    assert wired.statuses() == ["accepted", "accepted"]
    assert len(smtp.to(COMMITTEE)) == 1
    assert wired.json("status")["problems"] == []


def test_the_daemon_comes_back_after_a_dropped_connection_and_a_refused_login(wired, dovecot, smtp):
    with wired.daemon():
        wait_for(lambda: wired.json("status", code=None)["last_poll"], "the first poll")
        dovecot.stop()
        dovecot.set_password("changed")
        dovecot.start()
        dovecot.drop(entry("IK3ZZZ"), IN_TIME)
        wired.wait_for_journal("login refused")
        wired.write("password", "changed\n")
        wait_for(lambda: smtp.to(ENTRANT), "the receipt")
        wait_for(lambda: not wired.json("status", code=None)["problems"], "the problem to be forgotten")
    assert PASSWORD not in wired.journal()
    assert "Traceback" not in wired.journal()


def test_a_hung_connection_is_given_up(robot, dovecot, smtp):
    with closing(Cable(dovecot.port)) as cable:
        robot.configure(imap={"port": cable.port, "timeout_seconds": 1, "poll_seconds": 1}, smtp={"port": smtp.port})
        with robot.daemon():
            wait_for(lambda: robot.json("status", code=None)["last_poll"], "the first poll")
            cable.freeze()
            dovecot.drop(entry("IK3ZZZ"), IN_TIME)
            wait_for(lambda: smtp.to(ENTRANT), "the receipt")
    assert "timed out" in robot.journal()


def test_a_uidvalidity_reset_neither_repeats_nor_hides_a_log(wired, dovecot, smtp):
    for call in ("IK3ZZZ", "IK3ZZY"):
        dovecot.deliver(entry(call), IN_TIME)
    wired("run", "--once")
    with dovecot.client() as person:
        before = person.select_folder("INBOX")[b"UIDVALIDITY"]
        person.delete_messages([1])
        person.expunge()
    dovecot.drop(entry("IK3ZZX"), IN_TIME)
    dovecot.reset_uidvalidity()
    with dovecot.client() as person:
        assert person.select_folder("INBOX")[b"UIDVALIDITY"] != before
        assert person.search() == [1, 2]  # no higher than those that the robot has seen
    wired("run", "--once")
    assert wired.statuses() == ["accepted"] * 3
    assert len(smtp.raw) == 3


def test_a_person_may_read_and_move_mail_and_finds_it_untouched(wired, dovecot, smtp):
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME)
    wired("run", "--once")
    for call in ("IK3ZZY", "IK3ZZX", "IK3ZZW"):
        dovecot.deliver(entry(call), IN_TIME)
    with dovecot.client() as person:
        person.create_folder("Già letti")
        person.select_folder("INBOX")
        person.add_flags([2], [b"\\Seen"])
        person.move([1, 3], "Già letti")
        wired("run", "--once")
        flags = person.get_flags(person.search())
    assert {uid: b"\\Seen" in set_ for uid, set_ in flags.items()} == {2: True, 4: False}
    assert wired.statuses() == ["accepted"] * 4
    assert len(smtp.raw) == 4


def test_a_log_in_the_spam_folder_counts_and_spam_gets_no_answer(wired, dovecot, smtp):
    dovecot.deliver(entry("IK3ZZZ"), IN_TIME, "Junk")
    dovecot.deliver(mail(sender="seller@example.org", subject="HELP"), IN_TIME, "Junk")
    dovecot.deliver(entry("IK3ZZY"), IN_TIME, "Sent")
    wired("run", "--once")
    assert [to for to, _ in smtp.raw] == [ENTRANT]


def test_mail_from_before_the_start_date_is_left_alone(robot, dovecot, smtp):
    dovecot.deliver(entry("IK3ZZY"), utc("2025-03-04T23:59"))
    dovecot.deliver(entry("IK3ZZZ"), utc("2025-03-05T00:00"))
    robot.configure(imap={"port": dovecot.port, "start_date": "2025-03-05"}, smtp={"port": smtp.port})
    robot("run", "--once")
    assert [to for to, _ in smtp.raw] == [ENTRANT]


def test_a_message_past_the_limit_is_refused_from_its_header(wired, dovecot, smtp):
    dovecot.drop(mail({"log.edi": bytes(31_000_000)}), IN_TIME)
    dovecot.drop(entry("IK3ZZY"), IN_TIME)
    wired("run", "--once")
    (refusal,) = smtp.to(ENTRANT)
    assert "40 MB" in refusal.get_body("plain").get_content()
    assert status_of([refusal, *smtp.to(address_of("IK3ZZY"))]) == ["rejected", "accepted"]
    assert (wired.folder / "mailbot.db").stat().st_size < 2_000_000
