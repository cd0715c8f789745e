"""What we write is read back by the email package's strict policy, as a mail program would read it."""

import email
import email.policy
from dataclasses import replace

import pytest

from mailbot.mail.outgoing import Attachment, Outgoing, compose
from tests.making import ENTRANT, IN_TIME, ROBOT

LETTER = Outgoing("Ricevuta", "Città\nFrom here \n.\n" + "x" * 2000 + "\n", "<p>Città</p>\n")


def written(thread=None, **changes):
    raw = compose(replace(LETTER, **changes), ("Contest, è qui", ROBOT), ENTRANT, "<1@example.org>", IN_TIME, thread)
    assert raw.isascii() and max(map(len, raw.split(b"\r\n"))) <= 998 and b"\n" not in raw.replace(b"\r\n", b"")
    return raw, email.message_from_bytes(raw, policy=email.policy.default)


@pytest.mark.parametrize(
    "name", ["my log.edi", "città 100%.edi", 'a "b"; c\\d.txt', "=?utf-8?q?x?=.edi", "😀" * 71 + ".edi"]
)
def test_an_attachment_keeps_its_name_and_bytes(name):
    data = bytes(range(256))
    _, mail = written(attachments=(Attachment(name, "application/pdf", data),))
    (file,) = mail.iter_attachments()
    assert (file.get_content_type(), file.get_content()) == ("application/pdf", data)
    assert file.get_filename() == name or "=?" in name  # that policy decodes even what RFC 2231 has protected


def test_any_type_can_be_attached():
    files = (
        Attachment("a.ics", "text/calendar; charset=utf-8", "è".encode()),
        Attachment("a.eml", "message/rfc822", b"X"),
    )
    calendar, message = written(attachments=files)[1].iter_attachments()
    assert (calendar.get_content(), message.get_content(), message.get_filename()) == ("è", b"X", "a.eml")


@pytest.mark.parametrize("subject", ["Tornata già chiusa, " * 8 + "73", "=?utf-8?q?x?= is text", "word " * 40 + "73"])
def test_text_is_read_back_as_it_was(subject):
    _, mail = written(subject=subject, pictures=(Attachment("map.png", "image/png", b"PNG"),))
    assert (mail["Subject"], mail["From"].addresses[0].display_name) == (subject, "Contest, è qui")
    assert mail.get_body(("plain",)).get_content().replace("\r\n", "\n") == LETTER.text
    assert [part["Content-ID"] for part in mail.walk() if part.get_content_type() == "image/png"] == ["<map.png>"]


def test_long_links_and_ids_stay_whole_and_no_value_starts_a_header():
    link, long_id = f"<mailto:{ROBOT}?subject={'STOP' * 30}>", f"<{'a' * 200}@example.org>"
    raw, mail = written(["<0@example.org>", long_id], headers={"List-Unsubscribe": link, "X-Note": "a\r\nBcc: b"})
    assert link.encode() in raw and raw.count(long_id.encode()) == 2
    assert (mail["X-Note"], mail["Bcc"]) == ("a Bcc: b", None)
