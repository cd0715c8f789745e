"""What release da99597 left behind. data/README.md says how it was made."""

import hashlib
import json
import tarfile
from pathlib import Path

from tests.making import COMMITTEE, edi, qso
from tests.web.visiting import URL, Door

DATA = Path(__file__).parent / "data"
CONTESTS, MEMBERS = ("club-2025", "ft8-2024"), [COMMITTEE, "chair@example.org"]
RELEASED, UNRELEASED = ("club-2025", "2025-02-144"), ("club-2025", "2025-03-144")
NOW = "2025-03-12T09:30"


def recorded(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def unpack(name, folder):
    with tarfile.open(DATA / f"{name}.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            path = folder / member.name
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())


def set_up(robot, **keys):
    return robot.configure(*CONTESTS, committee=MEMBERS, web={"url": URL}, **keys)


def door_of(robot):
    return Door(robot, *CONTESTS, committee=MEMBERS)


def digest(data):
    return hashlib.sha256(data).hexdigest()[:16]


def status_of_log(robot, receipt):
    return next(log["status"] for log in robot.json("logs") if log["receipt"] == receipt)


def new_log():
    """For the open 432 MHz round."""
    record = qso("IZ4ZZY", "JN54QL", day="250311", sent="59;001", received="59;001")
    return edi([record], "IK7ZZA", PSect="3IT", PBand="432 MHz")
