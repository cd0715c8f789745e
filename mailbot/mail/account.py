"""The mail servers' settings, and where their secrets come from."""

import ipaddress
import os
import ssl
from datetime import date
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from mailbot import files
from mailbot.errors import UsageError
from mailbot.mail.headers import is_address
from mailbot.text import decode, printable
from mailbot.tomlfile import Table


def _address(text: str) -> str:
    if not is_address(text):
        raise ValueError(f"{text!r} is not a mail address. Write it like robot@example.org, with no name.")
    return text


def _beside_the_file(path: Path, info: ValidationInfo) -> Path:
    return Path(info.context or "") / path.expanduser()


Address = Annotated[str, AfterValidator(_address)]
OwnPath = Annotated[Path, AfterValidator(_beside_the_file)]


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _read_secret(path: Path) -> str:
    secret = decode(files.read(path)).strip("\n")
    if not secret or "\n" in secret:
        raise UsageError(f"{path} must hold the password alone, on one line.")
    return secret


def quoted(answer: str, secret: str = "") -> str:
    """A server's answer, made safe to quote in our messages. The password is hidden if the server echoed it."""
    return printable(answer.replace(secret, "…") if secret else answer, 300).rstrip(".")


class Server(Table):
    host: str = Field(pattern=r"^[^\s/]+$")
    port: int | None = Field(default=None, ge=1, le=65535)
    security: Literal["tls", "starttls", "none"] = "tls"
    username: str | None = None
    password_env: str | None = None
    password_file: OwnPath | None = None
    password_credential: str | None = None
    oauth: bool = False
    ca_file: OwnPath | None = None
    timeout_seconds: float = Field(default=30, gt=0)

    @model_validator(mode="after")
    def _is_safe_and_whole(self) -> Self:
        if self.security == "none" and not _is_loopback(self.host):
            raise ValueError('security = "none" is for loopback only. Use "tls" or "starttls".')
        sources = sum(map(bool, (self.password_env, self.password_file, self.password_credential, self.oauth)))
        if sources != bool(self.username):
            raise ValueError("give username with one of password_env, password_file, password_credential and oauth.")
        return self

    def password(self) -> str:
        if self.password_file:
            return _read_secret(self.password_file)
        if self.password_credential:
            folder = os.environ.get("CREDENTIALS_DIRECTORY")
            if folder:
                return _read_secret(Path(folder) / self.password_credential)
            raise UsageError(f"password_credential needs systemd's LoadCredential={self.password_credential}:FILE.")
        password = os.environ.get(self.password_env or "")
        if password:
            return password
        raise UsageError(
            f"password_env: the environment variable {self.password_env} is not set. Set it to the password."
        )

    def check_secrets(self) -> None:
        """Raises UsageError at once if the password or the CA file cannot be read."""
        self.tls_context()
        if self.username and not self.oauth:
            self.password()

    def tls_context(self) -> ssl.SSLContext | None:
        if self.security == "none":
            return None
        try:
            return ssl.create_default_context(cafile=self.ca_file)
        except OSError as error:
            raise UsageError(f"ca_file: {self.ca_file} is no readable PEM certificate ({error}).") from error

    def advice(self, error: BaseException) -> str:
        """What went wrong with a connection, and what to try."""
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            fix = "Check host and this machine's clock; for a private CA set ca_file."
            return f"its certificate was refused ({error}). {fix}"
        if isinstance(error, ssl.SSLError) or "SSL" in str(error):
            return f'TLS failed ({error}). Check that security ("tls" or "starttls") suits the port.'
        return f"{str(error).rstrip('.') or type(error).__name__}. Check host, port and security, and the network."


class Imap(Server):
    username: str
    start_date: date | None = None
    folders: tuple[str, ...] | None = None
    poll_seconds: float = Field(default=60, gt=0, le=1500)
    trusted_server: str | None = None


class Smtp(Server):
    max_per_hour: int | None = Field(default=None, ge=1)
    max_per_day: int | None = Field(default=None, ge=1)


class OAuth(Table):
    authorize_url: str = Field(pattern="^https://")
    token_url: str = Field(pattern="^https://")
    scopes: tuple[str, ...]
    client_id: str
    client_secret_file: OwnPath | None = None
    redirect_uri: str = "http://localhost"
    token_file: OwnPath = Field(default=Path("oauth-token.json"), validate_default=True)
    ca_file: OwnPath | None = None

    def client_secret(self) -> str | None:
        return _read_secret(self.client_secret_file) if self.client_secret_file else None
