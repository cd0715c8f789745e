"""The folder that a killed release left opens whole, and all that it had mailed or queued is still good."""

import re

import pytest

from tests.making import mail, text_of
from tests.release.released import kept
from tests.release.second.released import (
    RELEASED,
    UNRELEASED,
    digest,
    door_of,
    recorded,
    set_up,
    status_of_log,
)

FACTS = recorded("facts")


@pytest.mark.parametrize("is_restored", [False, True])
def test_it_shows_what_the_release_showed(upgraded, is_restored):
    if is_restored:
        upgraded("restore", upgraded.folder / "backup.db")
    for line, then in recorded("shown").items():
        assert kept(upgraded.json(*line.split()), then) == then, line
    assert {name: task["kind"] for name, task in upgraded.tasks().items()}.items() >= FACTS["tasks"].items()
    for options, digests in (((), FACTS["logs"]), (("--message",), FACTS["messages"])):
        originals = (upgraded("original", n + 1, *options, code=None).stdout_bytes for n in range(len(digests)))
        assert list(map(digest, originals)) == digests


def test_queued_mail_goes_out_and_none_goes_twice(upgraded, dovecot, smtp):
    set_up(upgraded, imap={"port": dovecot.port}, smtp={"port": smtp.port})
    upgraded("run", "--once")
    upgraded("run", "--once")
    sent = [
        [address, letter["Message-ID"], digest(text_of(letter).encode())]
        for address, _, _ in FACTS["queued"]
        for letter in smtp.to(address)
    ]
    assert sent == [one for one in FACTS["queued"] if one[0] not in FACTS["sent before the kill"]]
    assert len(smtp.raw) == len(sent) == 3


def test_released_results_do_not_move_by_themselves(upgraded):
    """February has a QSO that a later cross-check may rule on differently."""
    before = upgraded.results(*RELEASED)
    upgraded.do_chores()
    upgraded.decide("power", *RELEASED, "IK3ZZZ", "HP")
    upgraded.do_chores()
    assert upgraded.results(*RELEASED) == before


@pytest.mark.parametrize("button", recorded("buttons"), ids=lambda button: re.split(r" \[", button["subject"])[0])
def test_an_unpressed_button_does_what_it_did(upgraded, button):
    upgraded.do_chores()
    mailed = upgraded.receive(mail(sender=button["from"], subject=button["subject"], body=button["body"]))
    assert button["effect"] == {
        "decisions": [[row["kind"], row["who"], bool(row["undone"])] for row in upgraded.json("decisions")],
        "statuses": upgraded.statuses(),
        "march is released": "provisional" not in upgraded("results", *UNRELEASED).stderr,
        "mailed": sorted({letter["To"] for letter in mailed}),
    }
    assert not upgraded.tasks().keys() & set(button["settles"])


def test_an_uploads_link_confirms_it_once(upgraded):
    with door_of(upgraded) as door:
        assert [door.visitor().post(FACTS["link"]).status_code for _ in range(2)] == [200, 410]
    assert status_of_log(upgraded, FACTS["held"]) == "accepted"


def test_a_yes_confirms_it_too(upgraded):
    upgraded.receive(mail(subject=f"Re: {FACTS['request']}", body="Sì"))
    assert status_of_log(upgraded, FACTS["held"]) == "accepted"
