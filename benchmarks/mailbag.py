"""The kinds of mail that reach a contest's mailbox, each with what is owed for it."""

import binascii
import gzip
import io
import zipfile
from dataclasses import dataclass
from email.message import EmailMessage
from email.utils import make_msgid

from benchmarks import contest

RELAYS = RELAY, FORM = "relay@example.org", "noreply@example.org"


@dataclass
class Letter:
    raw: bytes
    has_log: bool = True  # that must count
    is_answered: bool = True
    is_listed: bool = False
    folder: str = "INBOX"


def _mail(station, files=(), body="73", **headers):
    made = EmailMessage()
    usual = {"From": station.address, "To": contest.ROBOT, "Subject": f"2IT {station.call}"}
    for name, value in (usual | headers | {"Message-ID": make_msgid(domain="example.org")}).items():
        made[name.replace("_", "-")] = value
    made.set_content(body)
    for name, data in dict(files).items():
        made.add_attachment(data, "application", "octet-stream", filename=name)
    return made.as_bytes(policy=made.policy.clone(linesep="\r\n"))


def _log(station):
    return {f"{station.call}.edi": contest.edi(station)}


def _text(station):
    return contest.edi(station).decode().replace("\r\n", "\n")


def _zip(station):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr(f"{station.call}.edi", contest.edi(station))
    return {"log.zip": packed.getvalue()}


def _seven_zip(station):
    import py7zr

    with py7zr.SevenZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(contest.edi(station), f"{station.call}.edi")
    return {"log.7z": packed.getvalue()}


def _uuencoded(station):
    data = contest.edi(station)
    lines = (binascii.b2a_uu(data[at : at + 45], backtick=True).decode() for at in range(0, len(data), 45))
    return f"begin 644 {station.call}.edi\n{''.join(lines)}`\nend\n"


def _above_an_old_log(station):
    """The quoted one has a faulty locator, so it would be refused."""
    old = _text(station).replace(f"PWWLo={station.locator}", "PWWLo=JN")
    return f"{_text(station)}\nIl 5 marzo ho scritto:\n" + "".join(f"> {line}\n" for line in old.splitlines())


def _no_answer(raw, **more):
    return Letter(raw, has_log=False, is_answered=False, **more)


_GROUP = {"Precedence": "list", "List_Id": "<iac.example.org>", "List_Post": f"<mailto:{RELAY}>", "Sender": RELAY}
_DAEMON = {"From": "MAILER-DAEMON@example.org", "Return_Path": "<>", "Subject": "Undelivered Mail Returned to Sender"}

KINDS = {
    "plain": lambda s: Letter(_mail(s, _log(s))),
    "forwarded": lambda s: Letter(_mail(s, _log(s), Resent_From=RELAY, Auto_Submitted="auto-generated")),
    "group": lambda s: Letter(_mail(s, _log(s), **_GROUP)),
    "rewritten": lambda s: Letter(_mail(s, _log(s), From=RELAY, Reply_To=s.address, **_GROUP)),
    "form": lambda s: Letter(_mail(s, _log(s), From=FORM, Reply_To=s.address)),
    "zip": lambda s: Letter(_mail(s, _zip(s))),
    "7z": lambda s: Letter(_mail(s, _seven_zip(s))),
    "gzip": lambda s: Letter(_mail(s, {f"{s.call}.edi.gz": gzip.compress(contest.edi(s))})),
    "uuencoded": lambda s: Letter(_mail(s, body=_uuencoded(s))),
    "quoting": lambda s: Letter(_mail(s, body=_above_an_old_log(s))),
    "log as spam": lambda s: Letter(_mail(s, _log(s)), folder="Junk"),
    "log forgotten": lambda s: Letter(_mail(s, Subject=f"IAC log {s.call}"), has_log=False, is_listed=True),
    "question": lambda s: Letter(
        _mail(s, body="Quando escono i diplomi IAC?", Subject="Domanda"), has_log=False, is_listed=True
    ),
    "spam": lambda s: _no_answer(_mail(s, body="Buy now", Subject="Cheap watches"), folder="Junk"),
    "away": lambda s: _no_answer(_mail(s, Subject="Automatic reply", Auto_Submitted="auto-replied")),
    "bounce": lambda s: _no_answer(_mail(s, _log(s), X_Failed_Recipients=s.address, **_DAEMON)),
}
