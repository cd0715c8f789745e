"""Received bytes are kept compressed and once, and come back byte for byte."""

import base64
import random
import sqlite3
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mailbot import times
from mailbot.store import row_moves
from mailbot.store.archive import Archive
from tests.making import ROUND, edi, mail
from tests.release.released import write_database
from tests.small_round import CHECKED

NOISE = random.Random(1).randbytes(600_000)  # it cannot be compressed, so each copy shows


def kept_bytes(archive):
    return archive.connection.value("select total(length(packed)) from contents")


def test_a_log_is_kept_once_however_often_it_comes(robot):
    log = edi(remarks=NOISE[:60_000].hex())
    first, again = mail(log), mail(log, subject="Again").replace(b"\r\n", b"\n")
    as_text = b"From: ik3zzz@example.org\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n"
    as_text += b"Content-Disposition: attachment; filename=log.edi\r\n\r\n" + log + b"\r\n--b--\r\n"
    robot.receive(first, again, as_text)
    robot.submit(log)
    assert [robot("original", n).stdout_bytes for n in (1, 2, 3, 4)] == [log] * 4
    assert [robot("original", n, "--message").stdout_bytes for n in (1, 2, 3, 4)] == [first, again, as_text, log]
    with robot.opened() as opened:
        assert 60_000 < kept_bytes(opened.archive) < 70_000


def test_any_message_comes_back_as_it_was(tmp_path):
    whole = base64.encodebytes(NOISE[:1000])
    pieces = [b"\n", b"\r\n", b"\r", b"\n--b\n\n", b"\r\n--b\r\n\r\n", b"=", b"A", b" ", b"\xff", whole, whole[:-3]]
    pieces += [whole.replace(b"\n", b"\r\n"), whole[:770], base64.encodebytes(NOISE)]

    @settings(max_examples=80, derandomize=True, deadline=None)
    @given(st.lists(st.sampled_from(pieces), max_size=8))
    def comes_back(chosen):
        raw = b"Content-Type: x\n\n" + b"".join(chosen)
        if message := archive.messages.add(raw, times.now(), "inbox"):
            assert archive.messages.raw(message.id) == raw

    with closing(Archive(tmp_path / "mailbot.db")) as archive:
        comes_back()


def test_an_upgrade_that_is_cut_off_goes_on_and_gives_the_space_back(tmp_path, monkeypatch, capsys):
    write_database(path := tmp_path / "mailbot.db")
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("update log_files set content = ?", (NOISE,))
        db.execute("update originals set raw = ? where message = 1", (mail(NOISE),))
        tables = ("originals", "log_files", "outbox_bodies")
        before = [dict(db.execute(f"select * from {table}")) for table in tables]
    size, move_batch, batches = path.stat().st_size, row_moves._move_batch, iter(range(2))
    monkeypatch.setattr(row_moves, "_WORTH_SHOWING", 1)
    with monkeypatch.context() as patched, pytest.raises(StopIteration):
        patched.setattr(row_moves, "_move_batch", lambda *arguments: (next(batches), move_batch(*arguments))[1])
        Archive(path)

    with closing(Archive(path)) as archive:
        readers = (archive.messages.raw, archive.logs.content, archive.outbox.raw)
        assert [{key: read(key) for key in rows} for read, rows in zip(readers, before, strict=True)] == before
    assert capsys.readouterr().err.endswith("Upgrading the database: 100%\n")
    assert path.stat().st_size < 2 * len(NOISE) < size / 3


def damage(robot, sql):
    with closing(sqlite3.connect(robot.folder / "mailbot.db")) as db, db:
        db.execute(sql)


def test_damage_to_received_bytes_is_named_and_sending_them_again_mends_it(robot):
    robot.submit(log := edi(remarks="73 " * 100))
    damage(robot, "update contents set packed = substr(packed, 1, 50)")
    assert "mailbot restore" in robot("original", 1, code=1).stderr
    robot.receive(mail(log))
    assert [robot("original", n).stdout_bytes for n in (1, 2)] == [log] * 2


def test_what_is_derived_is_made_again_where_it_is_damaged(closed):
    faults = [
        "update judged_logs set packed = substr(packed, 1, 60 * (receipt - 1))",
        "update rulings set packed = substr(packed, 1, 12)",
        "delete from rulings",
        "update entry_details set detail = substr(detail, 1, 30)",
    ]
    for number, sql in enumerate(faults, 1):
        closed.decide("disqualify", *ROUND, "IK3ZZZ")
        damage(closed, sql)
        closed("undo", number, "--why", "a mistake")
        assert closed.totals() == CHECKED, sql
    assert closed.json("rescore", *ROUND) == []
    assert len(closed.json("report", *ROUND, "IZ4ZZY")["qsos"]) == 2
