"""Messages up to and past the limits, each with small ones behind it: python -m benchmarks.large [NAME...]"""

import base64
import bz2
import gzip
import io
import lzma
import random
import re
import sys
import tarfile
import tempfile
import time
import zipfile
from contextlib import suppress
from datetime import timedelta
from functools import cache
from pathlib import Path
from subprocess import DEVNULL
from typing import NamedTuple

import py7zr

from benchmarks import contest
from mailbot.demo.servers import running, wait_for
from mailbot.mail.limits import QUICK_BYTES
from mailbot.robot import Robot
from tests.making import edi, qso
from tests.servers import Dovecot, Smtp

MB = 2**20
TINY_RECORD = b"<call:4>I1ZZ<qso_date:8>20240307<time_on:4>1900<band:2>2m<eor>"
LZMA = {"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": 128 * MB}  # quick to pack, and it holds all there is
SENDER = "large@example.org"
HEAD = f"From: {SENDER}\r\nTo: {contest.ROBOT}\r\nSubject: log\r\nMIME-Version: 1.0\r\n".encode()


def mail(*parts):
    body = b"".join(b"--b\r\n" + part + b"\r\n" for part in parts)
    return HEAD + b"Content-Type: multipart/mixed; boundary=b\r\n\r\n" + body + b"--b--\r\n"


def attached(name, data):
    head = f"Content-Disposition: attachment; filename={name}\r\nContent-Transfer-Encoding: base64\r\n\r\n"
    return head.encode() + base64.encodebytes(data).replace(b"\n", b"\r\n")


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def seven_zipped(data):
    with py7zr.SevenZipFile(packed := io.BytesIO(), "w", filters=[dict(LZMA)]) as archive:
        archive.writestr(data, "log.adi")
    return packed.getvalue()


def tarred(data):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz", compresslevel=1) as archive:
        member = tarfile.TarInfo("log.adi")
        member.size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


@cache
def station_log():
    return contest.station_log(contest.stations(30, 20, start=contest.FT8_START)[0], 20_000)


def station_log_of(megabytes):
    """Up to 100 MB it has fewer than 500,000 records."""
    lines = station_log().split(b"\n")
    everyday = b"\n".join(lines[1:-30]) + b"\n"
    return (everyday * (megabytes * MB // len(everyday) + 1))[: megabytes * MB].rpartition(b"\n")[0] + b"\n".join(
        lines[-30:]
    )


def noise(megabytes):
    return random.Random(1).randbytes(int(megabytes * MB))


def edi_logs(count, qsos):
    calls = [station.call for station in contest.stations(qsos + count, 0, seed=3)]
    records = [qso(call, "JN54QL") for call in calls[count:]]
    return {f"{call}.edi": edi(records, call=call) for call in calls[:count]}


MESSAGES = {
    "adif": lambda: mail(attached("log.adi", station_log_of(29))),
    "pasted": lambda: HEAD + b"\r\n" + station_log_of(39),
    "photo": lambda: mail(attached("log.edi", edi()), attached("photo.jpg", noise(29))),
    "zip": lambda: mail(attached("log.zip", zipped({"log.adi": station_log_of(99)}))),
    "zip+photo": lambda: mail(attached("log.zip", zipped({"log.adi": station_log_of(84), "photo.jpg": noise(15)}))),
    "utf-16": lambda: mail(attached("log.zip", zipped({"log.adi": station_log_of(49).decode().encode("utf-16")}))),
    "7z": lambda: mail(attached("log.7z", seven_zipped(station_log_of(99)))),
    "gzip": lambda: mail(attached("log.adi.gz", gzip.compress(station_log_of(99), 1))),
    "bzip2": lambda: mail(attached("log.adi.bz2", bz2.compress(station_log_of(1), 1) * 98)),
    "xz": lambda: mail(attached("log.adi.xz", lzma.compress(station_log_of(99), filters=[LZMA]))),
    "7z+photo": lambda: mail(attached("log.7z", seven_zipped(station_log_of(99))), attached("photo.jpg", noise(26))),
    "xz+photo": lambda: mail(
        attached("log.adi.xz", lzma.compress(station_log_of(99), filters=[LZMA])), attached("photo.jpg", noise(26))
    ),
    "tar": lambda: mail(attached("log.tgz", tarred(station_log_of(49)))),
    "no-eor": lambda: mail(attached("log.zip", zipped({"log.adi": b"<call:6>IK3ZZZ " * (99 * MB // 15)}))),
    "one-day": lambda: mail(attached("log.zip", zipped({"log.adi": TINY_RECORD.replace(b"0307", b"0306") * 49_000}))),
    "lines": lambda: HEAD + b"\r\n" + "73 de ik3 é\r\n".encode() * 2_900_000,
    "html": lambda: mail(*[b"Content-Type: text/html\r\n\r\n" + "<p>😀</p>\r\n".encode() * 150_000] * 20),
    "parts": lambda: mail(*(attached(f"{n}.bin", noise(0.028) + bytes(n)) for n in range(990))),
    "50-logs": lambda: mail(attached("logs.zip", zipped(edi_logs(50, 1980)))),
    "past-qsos": lambda: mail(attached("logs.zip", zipped(edi_logs(50, 10_000)))),
    "quick-adif": lambda: mail(
        attached("log.zip", zipped({"log.adi": TINY_RECORD * (QUICK_BYTES // len(TINY_RECORD) - 9)}))
    ),
    "quick-edi": lambda: mail(attached("logs.zip", zipped(edi_logs(50, 160)))),
    "quick-text": lambda: HEAD + b"\r\n" + b"On a@b wrote > x\r\n" * (QUICK_BYTES // 19),
    "past-40-MB": lambda: mail(attached("photo.jpg", noise(31))),
    "past-100-MB": lambda: mail(attached("log.zip", zipped({"log.adi": bytes(101 * MB)}))),
    "past-xz": lambda: mail(attached("log.xz", lzma.compress(bytes(50 * MB), preset=0) * 20)),
    "past-lines": lambda: HEAD + b"\r\n" + b"a\r\n" * 3_100_000,
    "past-parts": lambda: mail(*[b"\r\n73"] * 90_000),
}
# Those that take the most memory, or keep others waiting longest.
WORST = ("adif", "pasted", "zip+photo", "7z+photo", "xz+photo", "no-eor", "one-day", "lines", "quick-edi")


class Result(NamedTuple):
    name: str
    size: int
    status: str
    seconds: float
    megabytes: float  # of the robot and its child together
    own_megabytes: float
    longest_wait: float

    def __str__(self):
        return (
            f"{self.name:13} {self.size / MB:4.1f} MB: {self.status} after {self.seconds:4.1f} s, "
            f"{self.megabytes:3.0f} MB in all, {self.own_megabytes:3.0f} MB in the robot itself, "
            f"longest other receipt {self.longest_wait:.1f} s"
        )


def _megabytes(pid, name):
    with suppress(OSError, TypeError):
        return int(re.search(rf"{name}:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024
    return 0


def _children(pid):
    with suppress(OSError):
        return [
            child for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()
        ]
    return []


def _watch(daemon, imap, smtp, messages, raw, entrants):
    """Until the large message is handled, a small one is always on its way."""

    def answered(address):
        return any(to == address for to, _ in smtp.raw)

    began, together, alone, longest, took = time.perf_counter(), 0, 0, 0, 0
    imap.drop(raw)
    while not took and time.perf_counter() - began < 60:
        station, sent = next(entrants), time.perf_counter()
        imap.drop(contest.mail(station))
        while not answered(station.address):
            pids = [daemon.pid, *_children(daemon.pid)]
            together = max(together, sum(_megabytes(pid, "VmRSS") for pid in pids))
            alone = _megabytes(daemon.pid, "VmHWM")
            time.sleep(0.01)
        longest = max(longest, time.perf_counter() - sent)
        took = any(one.sender == SENDER for one in messages.since("")) and time.perf_counter() - began
    return max(together, alone), alone, longest, took


def measure(name, work):
    raw = MESSAGES[name]()
    entrants = iter(contest.stations(300, 60, seed=2, start=contest.START + timedelta(days=28)))
    with Dovecot() as imap, Smtp() as smtp:
        robot = contest.robot(work, imap.port, smtp.port, (contest.CONTEST, contest.FT8_CONTEST))
        with running(*robot, "run", stderr=DEVNULL) as daemon:
            imap.drop(contest.mail(next(entrants)))
            wait_for(lambda: smtp.raw, "a first receipt")
            together, alone, longest, took = _watch(
                daemon, imap, smtp, Robot(work / "mailbot.toml").archive.messages, raw, entrants
            )
            time.sleep(1.2)
        replies = (re.search(rb"X-Mailbot-Status: (\w+)", reply) for to, reply in smtp.raw if to == SENDER)
        status = next((found[1].decode() for found in replies if found), "listed")
    return Result(name, len(raw), status, took, together, alone, longest)


if __name__ == "__main__":
    for chosen in sys.argv[1:] or MESSAGES:
        with tempfile.TemporaryDirectory() as scratch:
            print(measure(chosen, Path(scratch)), flush=True)
