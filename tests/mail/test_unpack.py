"""Every ordinary way to send a log gives the clean case's result."""

import base64
import binascii
import bz2
import gzip
import io
import lzma
import os
import struct
import tarfile
import zipfile
from contextlib import suppress
from email.message import EmailMessage
from functools import partial
from typing import get_args

import py7zr
import pytest
from asn1crypto import cms
from hypothesis import given
from hypothesis import strategies as st

from mailbot.mail import incoming, limits, sender_kind, spool, unpack
from mailbot.mail.limits import LimitError
from tests.making import ENTRANT, TOTAL, as_sent, edi, mail, message, shared, status_of, text_of, zipped

LOG = edi()
PNG = b"\x89PNG\r\n\x1a\n" + bytes(40)


def tnef(name, data):
    def attribute(tag, value):
        return struct.pack("<BII", 2, tag, len(value)) + value + struct.pack("<H", sum(value) % 65536)

    parts = ((0x00069002, bytes(14)), (0x00018010, name.encode("cp1252") + b"\0"), (0x0006800F, data))
    return b"\x78\x9f\x3e\x22\x01\x00" + b"".join(attribute(*part) for part in parts)


def seven_zipped(data):
    with py7zr.SevenZipFile(packed := io.BytesIO(), "w", filters=[{"id": py7zr.FILTER_LZMA2, "preset": 1}]) as archive:
        archive.writestr(data, "march/log.edi")
    return packed.getvalue()


def zipped_by(method, data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", method) as archive:
        archive.writestr("log.edi", data)
    return packed.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo("log.edi")
        member.size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


PACKERS = {
    "log.7z": seven_zipped,
    "log.edi.gz": gzip.compress,
    "log.edi.bz2": bz2.compress,
    "log.edi.xz": partial(lzma.compress, preset=1),
    "log.tgz": tarred,
    "bzip2.zip": partial(zipped_by, zipfile.ZIP_BZIP2),
    "lzma.zip": partial(zipped_by, zipfile.ZIP_LZMA),
}


def signed(content):
    inside = {"content_type": "data", "content": content}
    signed_data = {"version": "v1", "digest_algorithms": [], "encap_content_info": inside, "signer_infos": []}
    return cms.ContentInfo({"content_type": "signed_data", "content": signed_data}).dump()


def as_smime(kind, content):
    made = message()
    made.set_content(content, "application", "pkcs7-mime", filename="smime.p7m", params={"smime-type": kind})
    return as_sent(made)


def uuencoded(data):
    lines = (binascii.b2a_uu(data[n : n + 45], backtick=True).decode() for n in range(0, len(data), 45))
    return f"Ecco il log\n\nbegin 666 log.edi\n{''.join(lines)}`\nend\n73"


def as_apple_double():
    made = message()
    made.add_attachment(b"\0\5\x16\7" + bytes(60), "application", "applefile", filename="log.edi")
    made.add_attachment(LOG, "application", "octet-stream", filename="log.edi")
    return as_sent(made)


def enclosing(inner, name=None, **options):
    outer = message(**options)
    outer.add_attachment(inner, filename=name)
    return outer


def with_part(headers):
    head = f"From: {ENTRANT}\r\nSubject: log\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n{headers}\r\n"
    return head.encode() + b"Content-Transfer-Encoding: base64\r\n\r\n" + base64.encodebytes(LOG) + b"--b--\r\n"


def as_apple_mail():
    rich, whole = EmailMessage(), message()
    rich.set_content("<p>73</p>", "html")
    rich.add_attachment(LOG, "application", "octet-stream", filename="log.edi", disposition="inline")
    whole.make_alternative()
    whole.attach(rich)
    return as_sent(whole)


def as_html():
    made = message()
    made.set_content("".join(f"<div>{line}</div>" for line in LOG.decode().splitlines()), "html")
    return as_sent(made)


WAYS = {
    "clean": mail(LOG),
    "zip": mail({"logs.zip": zipped({"march/log.edi": LOG, "__MACOSX/march/._log.edi": b"\0\5"})}),
    "loose and zipped": mail({"log.edi": LOG, "log.zip": zipped({"log.edi": LOG})}),
    "winmail.dat": mail({"winmail.dat": tnef("log.edi", LOG)}),
    "winmail.dat with a code page": mail({"winmail.dat": tnef("attività.edi", LOG)}),
    **{name: mail({name: pack(LOG)}) for name, pack in PACKERS.items()},
    "signed mail": as_smime("signed-data", signed(b"Content-Type: " + mail(LOG).partition(b"Content-Type: ")[2])),
    "signed file": mail({"log.edi.p7m": signed(LOG)}),
    "uuencoded": mail(body=uuencoded(LOG)),
    "AppleDouble": as_apple_double(),
    "AppleSingle": mail({"log.edi": b"\0\5\x16\0" + bytes(20) + struct.pack(">HIII", 1, 1, 38, len(LOG)) + LOG}),
    "forwarded": as_sent(enclosing(message(LOG, sender="other@example.org"))),
    "saved message": mail({"sent.eml": mail(LOG)}),
    "PEC": as_sent(enclosing(message(LOG), "postacert.eml", sender="posta-certificata@example.org")),
    "inline and nested": as_apple_mail(),
    ".edi.txt": mail({"log.edi.txt": LOG}),
    "any name": mail({"scan.dat": LOG}),
    "no name": with_part("Content-Type: application/octet-stream"),
    "RFC 2047 name": with_part('Content-Type: text/plain; name="=?utf-8?q?citt=C3=A0.edi?="'),
    "RFC 2231 name": with_part("Content-Disposition: attachment; filename*=iso-8859-1''citt%E0.edi"),
    "half a parameter": with_part("Content-Type: text/plain; name*"),
    "unknown charset": with_part("Content-Type: text/plain; charset=x-none"),
    "pasted": mail(body=f"Ecco il log\n\n{LOG.decode()}\n73\n-- \nSent from my phone"),
    "pasted as HTML": as_html(),
    "with logo and signature": mail({"logo.png": PNG, "log.edi": LOG, "smime.p7s": b"0\x82"}),
    "bracketed Message-ID": b"Message-ID: <[a@b]>\r\n" + mail(LOG),
    "empty Message-ID": b"Message-ID: <>\r\n" + mail(LOG),
    "open quote in To": b'To: "\r\n' + mail(LOG),
    "newline in subject": b"Subject: =?utf-8?q?log=0ABcc:_x@example.org?=\r\n" + mail(LOG),
    "8-bit subject": b"Subject: attivit\xe0\r\n" + mail(LOG),
    "with a Return-Path": b"Return-Path: <ik3zzz@example.org>\r\n" + mail(LOG),
}


@pytest.mark.parametrize("way", WAYS)
def test_gives_the_clean_result(robot, way):
    (reply,) = robot.receive(WAYS[way])
    assert (reply["X-Mailbot-Status"], reply["To"], reply["Bcc"]) == ("accepted", ENTRANT, None)
    assert (robot.totals(), robot.statuses(), robot.tasks()) == ({"IK3ZZZ": TOTAL}, ["accepted"], {})


def test_a_log_with_no_usable_sender_is_scored_all_the_same(robot):
    assert robot.receive(mail(LOG).replace(ENTRANT.encode(), b"a@")) == []
    assert robot.totals() == {"IK3ZZZ": TOTAL}


@pytest.mark.parametrize("name", PACKERS)
def test_no_archive_unpacks_past_the_limit(monkeypatch, name):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**16)
    with pytest.raises(LimitError, match="too_big_unpacked"):
        unpack.file(name, PACKERS[name](bytes(2**16 + 1)))


@pytest.mark.parametrize("has_disk", [True, False])
@pytest.mark.parametrize("name", ["log.7z", "log.edi.xz", "lzma.zip"])
def test_a_large_lzma_file_comes_whole_by_way_of_the_disk_or_without_one(monkeypatch, tmp_path, name, has_disk):
    data, read, pread = b"".join(b"%7d " % number * 100 for number in range(4000)), [], os.pread
    monkeypatch.setattr(spool, "IN_MEMORY", 2**20)
    monkeypatch.setattr(spool, "_FOLDER", tmp_path if has_disk else tmp_path / "missing")
    monkeypatch.setattr(os, "pread", lambda *arguments: read.append(arguments[1]) or pread(*arguments))
    assert [file.data for file in unpack.file(name, PACKERS[name](data)).files] == [data]
    assert sum(read) >= len(data) - 2**20 if has_disk else not read
    assert not list(tmp_path.iterdir())


def test_an_encrypted_mail_and_a_broken_archive_are_named(robot):
    replies = robot.receive(as_smime("enveloped-data", b"0\x82"), mail({"log.7z": seven_zipped(LOG)[:40]}))
    assert "encrypted" in text_of(replies[0]) and "archive" in text_of(replies[1])


def test_several_logs_get_one_answer(robot):
    files = {"a.edi": LOG, "b.edi": edi(call="IK2ZZW", locator="JN45")}
    assert status_of(robot.receive(mail(files))) == ["partial"]
    assert robot.statuses() == ["accepted", "refused"]


def test_real_messages_of_odd_shapes_go_through(robot):
    paths = sorted(shared("samples/mail/shapes").glob("*.eml"))
    robot.receive(*(path.read_bytes() for path in paths))
    with robot.opened() as opened:
        states = [opened.archive.messages.get(number + 1).state for number in range(len(paths))]
    assert len(states) == 17 and set(states) <= {"human", "automatic", "helped"}


def test_a_real_winmail_dat_is_opened():
    files = unpack.file("winmail.dat", shared("samples/mail/shapes/attachments.tnef").read_bytes()).files
    assert len(files) > 1 and all(file.name and file.data for file in files)


@st.composite
def damaged(draw, originals):
    data = bytearray(draw(st.sampled_from(originals)))
    for _ in range(draw(st.integers(1, 6))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 30))] = draw(st.binary(max_size=12))
    return bytes(data)


@given(st.binary() | damaged(list(WAYS.values())))
def test_any_bytes_are_a_message(raw):
    assert sender_kind.origin(incoming.read(raw), "robot@example.org", has_payload=False) in get_args(
        sender_kind.Origin
    )


@given(
    damaged(
        [
            zipped({"a.edi": LOG, "b.zip": zipped({"c.edi": LOG})}),
            tnef("log.edi", LOG),
            *(p(LOG) for p in PACKERS.values()),
        ]
    )
)
def test_a_damaged_archive_gives_files_or_a_limit(data):
    with suppress(LimitError):
        assert all(isinstance(file.data, bytes) for file in unpack.file("logs", data).files)


def test_words_between_two_quotations_are_the_senders_own():
    markup = "<blockquote>a<blockquote>b</blockquote></blockquote>PWWLo=JN55VI<blockquote>c</blockquote>73"
    (text,) = unpack.message(f"Content-Type: text/html\n\n{markup}".encode()).texts
    assert [line for line in text.split("\n") if line] == ["> a", "> b", "PWWLo=JN55VI", "> c", "73"]
