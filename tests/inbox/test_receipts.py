import pytest

from tests.making import (
    COMMITTEE,
    ENTRANT,
    FIRST_QSO_LINE,
    QSOS,
    ROUND,
    TOTAL,
    adif,
    as_sent,
    edi,
    ft8,
    km,
    mail,
    message,
    on,
    qso,
    status_of,
    text_of,
    utc,
    zipped,
)

FOREIGN = {"call": "OE9ZZO", "PSect": "2EC"}


def test_a_receipt_says_what_the_entrant_wants_to_know(robot):
    sent = message(edi([*QSOS, qso("IZ4ZZY", "JN54QL", "2100"), qso("IK2ZZW", "JN45")], CToSc="1234", **FOREIGN))
    (reply,) = robot.receive(as_sent(sent), arrival=utc("2025-03-05T08:12:34"))
    text = text_of(reply)
    assert reply["Subject"].startswith("Log accepted") and text.startswith("Your log is in.")
    assert (reply["In-Reply-To"], reply["References"]) == (sent["Message-ID"],) * 2
    facts = (
        f"Computed score: {TOTAL}",
        "Claimed score: 1234",
        "Receipt no.: 1",
        "5 March 2025, 08:12:34 UTC",
        "IAC 144 MHz, 4 March 2025",
        "Category: 2EC",
        "JN54 (+250), JN61 (+500), JN76",
        f"IW0ZZS, JN61GV, {km('JN55VI', 'JN61GV')} km",
        f"Line {FIRST_QSO_LINE + 4}: 21:00 IZ4ZZY: already worked",
        f"Line {FIRST_QSO_LINE + 5}: 19:00 IK2ZZW: the locator JN45 has four characters",
    )
    assert [fact for fact in facts if fact not in " ".join(text.split())] == []
    (picture,) = (part for part in reply.walk() if part.get_content_type() == "image/png")
    assert f'src="cid:{picture["Content-ID"].strip("<>")}"' in text_of(reply, "html")
    assert len(picture.get_content()) < 40_000


@pytest.mark.parametrize(
    ("log", "subject"),
    [(edi(), "Log accettato: "), (edi(**FOREIGN), "Log accepted: "), (b"?", "Log NON accettato / Log NOT accepted")],
)
def test_the_language_follows_the_station(robot, log, subject):
    assert robot.receive(mail(log))[0]["Subject"].startswith(subject)


def test_an_error_report_lists_every_problem_and_what_to_do(robot, clock):
    robot.configure("iac-2017")
    clock("2017-01-05T21:59:59")
    log = edi(on("170103", [*QSOS, qso("IK2ZZW", "")]), "OE9ZZO/P", "JN47", PSect="2EC")
    (reply,) = robot.receive(mail({"mine.edi": log}, subject="my log"))
    text = " ".join(text_of(reply).split())
    assert reply["X-Mailbot-Status"] == "rejected" and text.startswith("Your log is NOT accepted.")
    for fact in ("Line 3: Your own locator", "The subject is “my log”", "2EC OE9ZZO-P Gennaio.edi", "Line 12"):
        assert fact in text
    deadline = next(r["deadline"] for r in robot.json("calendar", "iac-2017") if r["round"] == "2017-01-144")
    days = (utc(deadline[:-1]) - utc("2017-01-05T21:59:59")).days
    assert f"Time left: {days} day" in text


def test_a_failed_map_does_not_hold_up_the_receipt(robot):
    robot.write("templates/map/outlines.json", "{")
    (reply,) = robot.receive(mail(edi()))
    assert reply["X-Mailbot-Status"] == "accepted" and "cid:" not in text_of(reply, "html")


def test_the_last_acceptable_log_counts(robot):
    robot.receive(mail(edi(QSOS[:1])), arrival=utc("2025-03-05T01:00"))
    robot.receive(mail(edi()), arrival=utc("2025-03-05T03:00"))
    robot.receive(mail(edi(QSOS[:2])), arrival=utc("2025-03-05T02:00"))  # fetched later, from the spam folder
    refused, late = robot.receive(mail(edi(locator=""))), robot.receive(mail(edi(QSOS[1:])), arrival=utc("2025-03-08"))
    assert status_of(refused + late) == ["rejected", "late"]
    assert robot.statuses() == ["replaced", "accepted", "replaced", "refused", "late"]
    assert robot.totals() == {"IK3ZZZ": TOTAL}


def test_the_same_message_counts_once(robot):
    raw = mail(edi())
    assert (len(robot.receive(raw, raw)), robot.receive(raw), robot.statuses()) == (1, [], ["accepted"])


def test_each_log_finds_its_own_contest(robot):
    robot.configure("iac-2017", "ft8-2024", "iac-2025")
    robot.receive(mail(edi()))
    robot.receive(mail({"a.adi": adif(ft8("IZ4ZZY", "JN54"))}), arrival=utc("2024-03-07"))
    robot.receive(
        mail({"2IT IK3ZZZ Gennaio.edi": edi(on("170103"))}, subject="Fwd: 2it_IK3ZZZ january"),
        arrival=utc("2017-01-04"),
    )
    assert [(log["contest"], log["status"]) for log in robot.json("logs")] == [
        (contest, "accepted") for contest in ("iac-2017", "ft8-2024", "iac-2025")
    ]


def test_a_station_log_enters_the_open_round_or_is_late_for_its_last(robot):
    robot.configure("ft8-2024")
    log = {"all.adi": adif(ft8("IZ4ZZY", "JN54", day="20240207"), ft8("IW0ZZS", "JN61"), ft8("IK2ZZW", "JN45"))}
    replies = [robot.receive(mail(log), arrival=utc(day))[0] for day in ("2024-02-08", "2024-03-07", "2024-03-30")]
    assert status_of(replies) == ["accepted", "accepted", "late"]
    assert [(log["round"], log["total"]) for log in robot.json("logs")] == [
        ("2024-02-144", 1),
        ("2024-03-144", 4),
        ("2024-03-144", 4),
    ]


def test_before_the_deadline_no_answer_shows_anything_of_another_log(robot):
    robot.receive(mail(edi([qso("IK3ZZZ", "JN55VI", "1805")], "IZ4ZZY", "JN54QM"), sender="iz4zzy@example.org"))
    replies = robot.receive(mail(edi()), mail(subject="STATO"))
    assert all(str(TOTAL) in text_of(reply) and "JN54QM" not in text_of(reply) for reply in replies)
    robot("rescore", *ROUND)
    assert robot.totals()["IK3ZZZ"] == TOTAL


def test_status_lists_the_senders_own_logs_only(robot):
    robot.receive(mail(edi()), mail(edi(**FOREIGN), sender="oe9zzo@example.org"))
    (reply,) = robot.receive(mail(subject="status IK3ZZZ", sender="oe9zzo@example.org"))
    assert "No. 2, OE9ZZO" in text_of(reply) and "IK3ZZZ" not in text_of(reply)


@pytest.mark.parametrize("options", [{"subject": "HELP"}, {"subject": "Re: aiuto!"}, {"subject": "", "body": "Help"}])
def test_help_gives_the_next_rounds(robot, options):
    (reply,) = robot.receive(mail(**options))
    assert reply["X-Mailbot-Status"] == "help" and "IAC 432 MHz, 11 March 2025" in text_of(reply)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"subject": "2EC OE9ZZO March"}, "no log attached"),
        ({"subject": "hi", "body": "My log is attached."}, "no log attached"),
        ({"body": "log: https://drive.google.com/file/d/1"}, "opens no links"),
        ({"files": {"OE9ZZO.log": b"START-OF-LOG: 3.0"}}, "Cabrillo"),
        ({"files": {"log.pdf": b"%PDF-1.7"}}, "This is a PDF"),
    ],
)
def test_a_failed_attempt_gets_help_and_is_listed_until_a_log_comes(robot, options, advice):
    (reply,) = robot.receive(mail(**options), arrival=utc("2025-03-05T08:00"))
    assert advice in " ".join(text_of(reply).split()) and len(robot.tasks()) == 1
    robot.receive(mail(edi()))
    assert robot.tasks() == {}


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"subject": "Cena sociale", "body": "Ci vediamo sabato."}, []),
        ({"subject": "Log IAC marzo", "body": "Posso usare il 70 MHz?"}, [COMMITTEE, ENTRANT]),
        ({"subject": "Re: Log accettato: IK3ZZZ, IAC 2025-03-144", "body": "Grazie"}, []),
        ({"subject": "IK3ZZZ IAC 144", "body": "Please erase my personal data."}, [COMMITTEE, ENTRANT]),
        ({"subject": "Invoice", "files": {"invoice.pdf": b"%PDF-1.7"}}, []),
    ],
)
def test_other_mail_is_left_to_the_committee(robot, options, told):
    assert [sent["To"] for sent in robot.receive(mail(**options))] == told
    assert ENTRANT in robot.tasks()["mail-1"]["message"]
    robot("dismiss", "mail-1")
    assert robot.tasks() == {}


def test_in_the_spam_folder_only_logs_are_answered(robot):
    replies = robot.receive(mail(subject="HELP"), mail(subject="log"), mail(edi()), source="other_folder")
    assert (status_of(replies), robot.tasks()) == (["accepted"], {})


@pytest.mark.parametrize(
    ("options", "listed"),
    [
        ({"subject": "Aiuto!", "body": "Ho sbagliato il locator nel log di ieri sera, quello giusto è JN55VJ."}, True),
        ({"files": edi(), "body": "Vorrei che fosse considerato control log."}, True),
        ({"files": edi(), "body": "Please find my log attached. 73 https://example.org/?call=IK3ZZZ"}, False),
        ({"body": "Potete metterlo come control log?\n" + edi().decode()}, True),
        ({"body": edi(PSect="CHECKLOG").decode()}, False),
        ({"subject": "STATO", "body": "Grazie, 73 de Mario IK3ZZZ"}, False),
    ],
)
def test_a_request_beside_a_log_or_a_command_reaches_the_committee(robot, options, listed):
    assert [sent["To"] for sent in robot.receive(mail(**options))] == [COMMITTEE] * listed + [ENTRANT]
    assert ("mail-1" in robot.tasks()) == listed


def test_two_logs_for_one_band_are_not_both_said_to_be_in(robot):
    (reply,) = robot.receive(mail({"a.edi": edi(), "b.edi": edi([qso("IZ4ZZY", "JN54QL")])}))
    assert (reply["X-Mailbot-Status"], reply["Subject"]) == ("partial", "Log accettati: 1 su 2: IK3ZZZ")


@pytest.mark.parametrize(("opening", "totals"), [("Begin forwarded message:", {"IK3ZZZ": TOTAL}), ("Grazie", {})])
def test_a_quoted_log_counts_in_a_forward_but_not_in_a_reply(robot, opening, totals):
    robot.receive(mail(body="\n> ".join([opening, *edi().decode().splitlines()])))
    assert robot.totals() == totals


OLD = edi([qso("IZ4ZZY", "JN54QL")])
OUTLOOK = "\n-----Messaggio originale-----\nDa: Mario\n\n" + OLD.decode()


def with_html_quotation():
    made = message(subject="Re: log", body="Grazie")
    made.add_alternative(f"Grazie<blockquote>{OLD.decode().replace(chr(10), '<br>')}</blockquote>", "html")
    return as_sent(made)


def with_the_earlier_mail_attached():
    made = message(edi())
    made.add_attachment(message(OLD))
    return as_sent(made)


@pytest.mark.parametrize(
    "later",
    [
        mail(subject="R: log", body="Grazie, 73" + OUTLOOK),
        mail(body=edi().decode() + OUTLOOK),
        mail({"logs.zip": zipped({"x.edi": edi(), "x.edi.bak": OLD})}),
        with_html_quotation(),
        with_the_earlier_mail_attached(),
    ],
    ids=["thanks", "pasted above", "backup", "html", "attached"],
)
def test_an_old_log_that_comes_along_does_not_displace_the_corrected_one(robot, later):
    robot.receive(mail(OLD), mail(edi()), later)
    assert robot.totals() == {"IK3ZZZ": TOTAL}


@pytest.mark.parametrize(
    "options", [{"subject": "I: log", "body": OUTLOOK}, {"subject": "Fuori sede", "body": OLD.decode()}]
)
def test_a_pasted_log_counts_in_a_forward_and_under_any_subject(robot, options):
    assert status_of(robot.receive(mail(**options))) == ["accepted"]
