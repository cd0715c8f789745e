"""What `init` asks on a terminal."""

import re
import sys
from pathlib import Path

import click

from mailbot import files
from mailbot.admin import providers, setup
from mailbot.cli.commands.health import authorize, doctor
from mailbot.errors import MailbotError
from mailbot.mail.headers import is_address

_SERVERS = {"imap": "Incoming server (IMAP)", "smtp": "Outgoing server (SMTP)"}


def is_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def _address(typed: str) -> str:
    if not is_address(typed.strip()):
        raise click.UsageError(f"{typed!r} is not a mail address. Write it like robot@example.org, with no name.")
    return typed.strip()


def _addresses(typed: str) -> list[str]:
    return [_address(word) for word in re.findall(r"[^\s,;]+", typed) or [typed]]


def _server(typed: str) -> setup.Endpoint:
    server = setup.Endpoint.parse(typed)
    has_a_bad_port = server.port is not None and not 0 < server.port < 2**16
    if has_a_bad_port or not re.fullmatch(r"[\w.-]+", server.host):
        raise click.UsageError("Write it like mail.example.org, or with its port, like mail.example.org:465.")
    return server


def _choose(question: str, answers: list[str], default: str) -> str:
    return str(click.prompt(question, type=click.Choice(answers, case_sensitive=False), default=default))


def _ask_servers(choices: setup.Choices) -> None:
    for table, name in _SERVERS.items():
        if not choices.provider and table not in choices.servers:
            choices.servers[table] = click.prompt(f"{name}, as HOST or HOST:PORT", value_proc=_server)
        server = choices.servers.get(table)
        if server and server.port and not server.security:
            is_here = server.host in ("localhost", "127.0.0.1")
            answers = ["tls", "starttls", "none"] if is_here else ["tls", "starttls"]
            server.security = _choose(f"Security on port {server.port}", answers, "tls")


def complete(choices: setup.Choices) -> None:
    """Ask for what the options have left out."""
    is_from_scratch = not choices.address
    choices.address = choices.address or click.prompt("The robot's mail address", value_proc=_address)
    choices.committee = choices.committee or click.prompt(
        "The committee's addresses, with commas between", value_proc=_addresses
    )
    if is_from_scratch and not choices.language:
        choices.language = _choose("Language of the committee's mail", files.languages(None), "en")
    choices.guess_provider()
    if not choices.provider and not choices.servers:
        name = _choose("Who provides the mailbox", [*providers.PROVIDERS, "other"], "other")
        choices.provider = None if name == "other" else name
    _ask_servers(choices)
    if choices.uses_oauth:
        choices.client_id = _optional("The id of your app registration").strip()


def _optional(question: str, *, hidden: bool = False) -> str:
    return str(click.prompt(f"{question} (Enter to skip)", default="", show_default=False, hide_input=hidden))


def _ask_password(config: Path, question: str) -> bool:
    password = _optional(question, hidden=True)
    if password:
        click.echo(f"It is in {setup.store_password(config, password)}, which only you can read.")
    return bool(password)


def log_in(config: Path, choices: setup.Choices) -> bool:
    """Get the password or the first token. Returns whether there is one to try."""
    if not choices.uses_oauth:
        is_there = (config.parent / setup.PASSWORD_FILE).exists()
        return is_there or _ask_password(config, "The mailbox's password; it will not show")
    if choices.client_id:
        click.get_current_context().invoke(authorize)
    return bool(choices.client_id)


def try_it(config: Path) -> None:
    """Run `doctor`, and again for as long as the password is typed anew."""
    while True:
        server = setup.set_trusted_server(config)
        if server:
            click.echo(f"The mail in the mailbox shows who checks its senders: imap.trusted_server is now {server}.")
        try:
            click.get_current_context().invoke(doctor)
            return
        except click.exceptions.Exit as end:
            if end.exit_code == 0:
                return
        has_password = (config.parent / setup.PASSWORD_FILE).exists()
        if not (has_password and _ask_password(config, "If the password was refused, type it again")):
            raise MailbotError(f"{config} is written, but a check has failed. Mend that, then run `mailbot doctor`.")
