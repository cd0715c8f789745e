"""Scripts, links and a committee's own files that were made for the release go on working."""

import shlex
import shutil

import pytest

from tests.making import ENTRANT, edi, mail, text_of
from tests.release.released import keys_of, usage_now
from tests.release.second.released import DATA, RELEASED, UNRELEASED, door_of, new_log, recorded, unpack
from tests.robot import command
from tests.web.visiting import JSON

MARK = "OURS"


def test_every_command_takes_what_it_took_and_needs_no_more():
    for line, then in recorded("usage").items():
        now = usage_now(line)
        assert set(then["takes"]) - now["takes"] == set(), line
        assert now["needs"] - set(then["needs"]) == set(), line


def test_exit_statuses_and_json_keys(upgraded, tmp_path):
    """One line after the other."""
    unpack("inputs", tmp_path)
    shutil.copy(upgraded.folder / "backup.db", tmp_path)
    upgraded.do_chores()
    for line, (status, keys) in recorded("runs").items():
        if keys:
            assert set(keys) - keys_of(upgraded.json(*shlex.split(line), code=status)) == set(), line
        else:
            assert upgraded(*shlex.split(line), code=None).exit_code == status, line


def test_routes_answer_as_they_did(upgraded):
    posts = {
        "good": (new_log(), "ik7zza@example.org"),
        "bad": (edi(locator="?"), ENTRANT),
        "anonymous": (new_log(), ""),
    }
    with door_of(upgraded) as door:
        visitor = door.visitor()
        for line, (status, then) in recorded("routes").items():
            method, path, *case = line.split()
            if method == "GET":
                answer = visitor.get(path)
                assert answer.mimetype == then, line
            else:
                log, address = posts[case[0]]
                answer = visitor.post(path, log, JSON, email=address)
                assert set(then) - keys_of(answer.json) == set(), line
            assert answer.status_code == status, line


@pytest.mark.parametrize("path", sorted((DATA / "contests").iterdir()), ids=lambda path: path.stem)
def test_a_copy_of_a_shipped_contest_gives_the_same_rounds(path):
    assert command("calendar", path).stdout == command("calendar", path.stem).stdout


def test_every_sentence_can_still_be_overridden_with_all_its_placeholders(upgraded, tmp_path):
    upgraded.new_mail()
    for language in ("it", "en"):
        upgraded.write(f"templates/wording/{language}.toml", (DATA / "wording.toml").read_bytes())
    assert next(row["ok"] for row in upgraded.json("doctor", code=1) if row["check"] == "templates")
    (receipt,) = upgraded.receive(mail(new_log(), "ik7zza@example.org"))
    assert "receipt.accepted" in text_of(receipt)
    assert "summary." in upgraded("summary").stdout
    upgraded("publish", tmp_path / "site")
    assert "site.home" in (tmp_path / "site" / "index.html").read_text()


@pytest.fixture
def own_templates(upgraded, caplog):
    """A template that fails gives way to the shipped one, so each is marked and the journal is watched."""
    shutil.copytree(DATA / "templates", upgraded.folder / "templates")
    for name, old in (
        ("mail/letter.txt", "{% for block in blocks %}"),
        ("mail/letter.html", "</body>"),
        ("site/page.html", "</body>"),
        ("web/form.html", '<div class="upload">'),
        ("web/preview.html", "{{ verdict(banner) }}"),
        ("web/receipt.html", "{{ verdict(banner) }}"),
        ("web/confirm.html", "{{ verdict(banner) }}"),
    ):
        text = (DATA / "templates" / name).read_text("utf-8")
        upgraded.write(f"templates/{name}", text.replace(old, f"{MARK}\n{old}", 1))
    upgraded.new_mail()
    yield upgraded
    assert [record.message for record in caplog.get_records("call") if "template" in record.message] == []


def test_the_released_letters_serve_as_a_committees_own(own_templates):
    robot = own_templates
    letters = robot.receive(mail(new_log(), "ik7zza@example.org"), mail(edi(locator="?"), "ik7zzb@example.org"))
    letters += robot.receive(mail(sender="committee@example.org", subject="summary"))
    robot("release", *UNRELEASED)
    letters += robot.new_mail()
    assert len(letters) > 3
    assert all(MARK in text_of(letter, kind) for letter in letters for kind in ("plain", "html"))
    assert all(
        "release club-2025 2025-03-144" in text_of(letters[2], kind).replace("%20", " ") for kind in ("plain", "html")
    )


def test_the_released_upload_pages_serve_as_a_committees_own(own_templates):
    with door_of(own_templates) as door:
        visitor = door.visitor()
        preview = visitor.check(new_log())
        pages = [visitor.get(path).text for path in ("/upload", recorded("facts")["link"])]
        pages += [preview.html, preview.send("ik7zza@example.org").html]
    assert [MARK in page for page in pages] == [True] * 4


@pytest.mark.parametrize("fixture", ["upgraded", "own_templates"])
def test_the_site_keeps_its_addresses(request, fixture, tmp_path):
    robot, site = request.getfixturevalue(fixture), tmp_path / "site"
    robot("publish", site)
    for address in recorded("site"):
        path, _, anchor = address.partition("#")
        assert (site / path).is_file(), address
        assert not anchor or f'id="{anchor}"' in (site / path).read_text("utf-8"), address
        assert not path.endswith(".html") or (MARK in (site / path).read_text("utf-8")) == (fixture != "upgraded")
    page = (site / RELEASED[0] / f"{RELEASED[1]}.html").read_text("utf-8")
    assert all(call in page for call in robot.results(*RELEASED))
