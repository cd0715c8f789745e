import re

import pytest

from mailbot.daemon import service
from mailbot.daemon.message_queue import MessageQueue
from mailbot.mail.outgoing import Outgoing
from tests.daemon.faults import Dawdling
from tests.making import COMMITTEE, ENTRANT, IN_TIME, address_of, entry

CALLS = [f"IK3Z{a}{b}" for a in "ZY" for b in "ZYXWVUTSRQPON"]


@pytest.fixture
def two_logs(wired, dovecot):
    for call in CALLS[:2]:
        dovecot.deliver(entry(call), IN_TIME)
    return wired


def recipients(smtp):
    return [to for to, _ in smtp.raw]


def test_receipts_wait_while_the_server_is_down(two_logs, smtp, clock):
    smtp.stop()
    two_logs("run", "--once", code=1)
    assert two_logs.statuses() == ["accepted"] * 2
    assert two_logs.json("status", code=1)["queued"] == 2
    smtp.start()
    clock("2025-03-20T09:00")
    two_logs("run", "--once")
    assert recipients(smtp)[:2] == [ENTRANT, address_of(CALLS[1])]


def test_greylisting_is_retried_later_and_later_with_the_same_message_id(two_logs, smtp, clock):
    tried = []

    def greylist(raw):
        if ENTRANT.encode() in raw:
            tried.append(re.search(rb"Message-ID:\s+(\S+)", raw)[1])
            return "451 4.7.1 Greylisted" if len(tried) < 4 else None
        return None

    smtp.on_data = greylist
    counts = []
    for second in (0, 0, 1, 4, 5, 20, 21):
        clock(f"2025-03-05T09:00:{second:02}")
        two_logs("run", "--once")
        counts.append(len(tried))
    assert counts == [1, 1, 2, 2, 3, 3, 4]  # after 1, 4 and 16 seconds
    assert len(set(tried)) == 1
    assert recipients(smtp) == [address_of(CALLS[1]), ENTRANT]


@pytest.mark.parametrize(
    "answer", ["550 5.4.5 Daily user sending limit exceeded", "421 4.7.0 Try again later", "554 5.7.1 Relay denied"]
)
def test_a_fault_of_the_account_uses_up_no_mail(two_logs, smtp, clock, answer):
    smtp.on_data = lambda _: answer
    for day in ("05", "12"):
        clock(f"2025-03-{day}T09:00")
        two_logs("run", "--once", code=1)
    assert answer in two_logs.json("status", code=1)["problems"][0]
    smtp.on_data = lambda _: None
    clock("2025-03-12T10:00")
    two_logs("run", "--once")
    assert sorted(set(recipients(smtp)) - {COMMITTEE}) == sorted(map(address_of, CALLS[:2]))


def test_a_refused_recipient_holds_up_nobody_and_can_be_sent_elsewhere(two_logs, smtp):
    smtp.on_recipient = lambda address: "550 5.1.1 No such user" if address == ENTRANT else None
    two_logs("run", "--once")
    assert recipients(smtp) == [address_of(CALLS[1])]
    assert two_logs.json("status")["undelivered"] == 1
    assert any("mailbot resend 1" in command for task in two_logs.tasks().values() for command in task["commands"])
    two_logs("resend", 1, "--to", "home@example.org")
    two_logs("run", "--once")
    assert smtp.to("home@example.org")[0]["To"] == "home@example.org"
    assert two_logs.json("status")["undelivered"] == 0


def test_sending_is_paced_and_a_receipt_overtakes_check_reports(robot, dovecot, smtp, clock):
    robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port, "max_per_hour": None})
    robot.receive(*map(entry, CALLS[1:]))
    clock("2025-03-09T09:00")
    robot("release", "iac-2025", "2025-03-144")
    robot("run", "--once")
    assert len(smtp.raw) == 16  # four fifths of 20 a minute
    dovecot.deliver(entry(CALLS[0]), IN_TIME)
    robot("run", "--once")
    assert recipients(smtp)[16:] == [ENTRANT]
    clock("2025-03-09T09:01:01")
    robot("run", "--once")
    assert sorted(set(recipients(smtp)) - {COMMITTEE}) == sorted(map(address_of, CALLS))


@pytest.mark.parametrize(
    ("stage", "answer"),
    [
        ("on_data", "554 5.2.2 mailbox full"),
        ("on_recipient", "554 5.7.1 <{}>: Client host rejected"),
        ("on_recipient", "550 5.7.99 <{}>: account under review"),
    ],
)
def test_a_refusal_of_the_account_pauses_the_queue_whatever_its_words(two_logs, smtp, clock, stage, answer):
    setattr(smtp, stage, lambda said: answer.format(said))
    for moment in ("05T09:00", "05T09:00", "12T09:00", "12T10:00"):
        clock(f"2025-03-{moment}")
        two_logs("run", "--once", code=1)
        status = two_logs.json("status", code=1)
        assert status["undelivered"] == 0 and answer[:10] in status["problems"][0]
    assert ENTRANT in two_logs("summary").stdout
    setattr(smtp, stage, lambda _: None)
    clock("2025-03-12T11:00")
    two_logs("run", "--once")
    assert sorted(set(recipients(smtp)) - {COMMITTEE}) == sorted(map(address_of, CALLS[:2]))
    assert two_logs.json("status")["ok"]


@pytest.mark.parametrize(
    ("answer", "given_up"), [("550 5.1.1 User unknown in relay recipient table", 2), ("550 5.7.1 Not for them", 0)]
)
def test_two_refused_recipients_pause_nothing_and_are_listed(two_logs, dovecot, smtp, clock, answer, given_up):
    dovecot.deliver(entry(CALLS[2]), IN_TIME)
    smtp.on_recipient = lambda address: answer if address in map(address_of, CALLS[:2]) else None
    two_logs("run", "--once")
    assert recipients(smtp) == [address_of(CALLS[2])] and two_logs.json("status")["undelivered"] == given_up
    clock("2025-03-11T09:00")
    two_logs("run", "--once")
    assert two_logs.json("status")["undelivered"] == 2 and {"reply-1", "reply-2"} <= set(two_logs.tasks())


def test_a_slow_or_missing_answer_to_the_final_dot_makes_no_endless_copies(robot, dovecot, clock):
    with Dawdling() as smtp:
        robot.configure(imap={"port": dovecot.port}, smtp={"port": smtp.port, "timeout_seconds": 0.5})
        dovecot.deliver(entry(CALLS[1]), IN_TIME)
        smtp.seconds = 0.7
        robot("run", "--once")
        dovecot.deliver(entry(CALLS[0]), IN_TIME)
        smtp.seconds, smtp.hangs_up = 0, True
        for hour in range(10, 15):
            clock(f"2025-03-05T{hour}:00")
            robot("run", "--once", code=None)
    assert [len(smtp.to(address_of(call))) for call in CALLS[:2]] == [3, 1]
    assert "may have been delivered" in robot.tasks()["reply-2"]["message"]


def test_a_mail_queued_anew_after_a_crash_is_not_taken_for_the_one_that_went_out(wired, smtp, clock):
    with wired.opened() as opened:
        for call in CALLS[:3]:
            opened.archive.messages.add(entry(call), IN_TIME, "inbox")
        while MessageQueue(opened).handle_next():
            pass
        lines = [f"\n{mail.message_id} {mail.queued} {mail.queued} ." for mail in opened.archive.outbox.find(tries=0)]
    slip = wired.write(".mailbot.db.sent", "".join(lines)[:-9])  # as an earlier release left it, the third line cut off
    clock("2025-03-05T09:05")
    wired("resend", 2, "--to", "elsewhere@example.org")
    wired("run", "--once")
    assert sorted(recipients(smtp)) == ["elsewhere@example.org", address_of(CALLS[2])]
    assert not slip.exists()


@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        ("554 5.2.0 STOREDRV.Submission.Exception:SendAsDeniedException.MapiExceptionSendAsDenied", "`address`"),
        ("550 5.7.60 SMTP; Client does not have permissions to send as this sender", "`address`"),
        ("554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException", "max_per_hour"),
        ("554 5.2.0 STOREDRV.Submission.Exception:OutboundSpamException", "check the account"),
    ],
)
def test_a_fault_of_the_account_is_called_what_it_is(robot, smtp, answer, advice):
    robot.configure(smtp={"port": smtp.port})
    smtp.on_data = lambda _: answer
    with robot.opened() as opened:
        opened.post("note", ENTRANT, Outgoing("A note", "73", "73"))
        assert not service.send_now(opened)
        reason = opened.archive.failures.get("send").reason
        assert opened.archive.outbox.count("queued") == 1
    assert advice in reason and ("sending quota" in reason) == (advice == "max_per_hour")
