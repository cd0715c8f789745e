import re
import shlex
from typing import get_args

import click
import pytest
from pydantic import BaseModel

from mailbot.cli import main
from mailbot.contest.editions.rules import Rules
from mailbot.inbox.rules import RULES
from mailbot.settings import Settings
from tests.making import KM, QSOS, ROOT, edi, on
from tests.robot import command

PAGES = {path.name: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def commands(group=main, words=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        found = group.get_command(context, name)
        is_group = isinstance(found, click.Group)
        yield from commands(found, (*words, name)) if is_group else [(" ".join((*words, name)), found)]


def keys(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield name
            yield from keys(field.annotation)
    for argument in get_args(annotation):
        yield from keys(argument)


def test_every_command_has_an_example_and_a_line_with_its_options():
    lines = PAGES["commands.md"].read_text().splitlines()
    for name, found in commands():
        line = next((line for line in lines if re.match(rf"(\| )?`{name}[ `]", line)), "")
        options = {option for parameter in found.params for option in parameter.opts if option.startswith("--")}
        assert line, name
        assert set(re.findall(r"--[a-z-]+", line)) == options - {"--format", "--who", "--why"}, name
        assert f"Example: mailbot {name}" in " ".join(found.help.split()), name


@pytest.mark.parametrize(("model", "page"), [(Settings, "configuration.md"), (Rules, "contest-files.md")])
def test_every_key_is_described(model, page):
    text = PAGES[page].read_text()
    assert [key for key in keys(model) if not re.search(rf"`\[*{key}\b", text)] == []


def test_the_committees_examples_are_valid_commands():
    known, examples = dict(commands()), re.findall(r"(?m)^mailbot (.*)", PAGES["committee.md"].read_text())
    assert len(examples) > 10
    for words in (shlex.split(example, comments=True) for example in examples):
        name = words[0] if words[0] in known else " ".join(words[:2])
        parser = known[name].make_parser(click.Context(known[name]))
        assert parser.parse_args(words[len(name.split()) :])[1] == []


def test_the_example_contest_file_scores_a_log(tmp_path, check):
    new_year, club = re.findall(r"(?s)```toml\n(.*?)```", PAGES["contest-files.md"].read_text())
    (tmp_path / "iac-2026.toml").write_text(new_year)
    (tmp_path / "club-2026.toml").write_text(club)
    assert "2026-08-20" in command("calendar", "iac-2026.toml").stdout
    log = check(edi(on("260130", [QSOS[0].replace("1805", "1905"), *QSOS[1:]])), "--contest", "club-2026.toml")
    assert (log["round"], log["category"], log["total"]) == ("2026-01-144", "OPEN", KM)


def test_links_between_pages_lead_somewhere():
    for page in PAGES.values():
        for link in re.findall(r'(?:\]\(|src=")([^)":]+)[)"]', page.read_text()):
            name, _, anchor = link.partition("#")
            name = name or page.name
            assert (page.parent / name).exists(), (page, link)
            if anchor:
                text = re.sub(r"[`\[\]]", "", (page.parent / name).read_text().lower())  # an anchor has none of these
                assert f"# {anchor.replace('-', ' ')}\n" in text, (page, link)


def test_the_files_that_the_architecture_names_are_there():
    paths = re.findall(r"`([\w/]+\.py|\w+/[\w/]+)`", PAGES["architecture.md"].read_text())
    assert len(paths) > 40
    assert [path for path in paths if not ((ROOT / "mailbot" / path).exists() or (ROOT / path).exists())] == []


def test_the_rules_for_a_message_are_described_in_their_order():
    rows = re.findall(r"(?m)^\| (`.*?) \|.*\|.*\|$", PAGES["mail.md"].read_text())
    assert re.findall(r"\w+", " ".join(rows)) == [*(rule.__name__ for rule in RULES), "other_mail"]
