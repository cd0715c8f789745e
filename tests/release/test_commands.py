"""Scripts written for the release go on working."""

import shlex

from tests.making import edi
from tests.release.released import keys_of, new_log, recorded, usage_now


def test_every_command_takes_what_it_took_and_needs_no_more():
    for line, then in recorded("usage").items():
        now = usage_now(line)
        assert set(then["takes"]) - now["takes"] == set(), line
        assert now["needs"] - set(then["needs"]) == set(), line


def test_exit_statuses_and_json_keys(upgraded, tmp_path):
    """One line after the other. The commands that only show data are in test_database.py."""
    for name, data in {"good.edi": new_log(), "bad.edi": edi(locator="?"), "calls.txt": b"IK3ZZZ"}.items():
        (tmp_path / name).write_bytes(data)
    upgraded.receive()
    upgraded.do_chores()  # `release` waits until the mailbox is read
    for line, (status, keys) in recorded("runs").items():
        if keys:
            assert set(keys) - keys_of(upgraded.json(*shlex.split(line), code=status)) == set(), line
        else:
            assert upgraded(*shlex.split(line), code=None).exit_code == status, line
