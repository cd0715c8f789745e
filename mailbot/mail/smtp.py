"""Sending, and telling a fault of the server from a fault of one mail."""

import asyncio
import re
from contextlib import suppress
from typing import Any

import aiosmtplib

from mailbot.errors import ServerError
from mailbot.mail import oauth
from mailbot.mail.account import OAuth, Smtp, quoted
from mailbot.text import without_addresses

_DEFAULT_PORTS = {"tls": 465, "starttls": 587, "none": 25}
# Gmail's and Microsoft's answers when the account is over its quota: temporary, despite the 5.
# Microsoft says 5.2.0 of other faults too, and then names another exception.
_OVER_QUOTA = re.compile(r"\b5\.4\.5\b|QuotaExceeded|\b5\.2\.0\b(?!.*Exception)")
# The account may not send as the address in From.
_NOT_OUR_ADDRESS = re.compile(
    r"SendAsDenied|\b5\.(?:2\.252|7\.60)\b|not owned by|(?:not (?:allowed|authorized)|permissions?) to send as",
    re.IGNORECASE,
)
_CLOSING, _LOGIN_NEEDED = 421, 530
_OF_THE_ACCOUNT = re.compile(r"^554 5\.2\.[02]\b|\b5\.(?:4\.6|1\.[78])\b|client host|relay", re.IGNORECASE)
_OF_ONE_MAIL = re.compile(
    r"\b[45]\.(?:1\.(?:[1236]|10)|3\.4|2\.3)\b|(?:user|recipient|mailbox) (?:unknown|not found)|domain not found"
    r"|(?:unknown|no such|invalid) (?:user|recipient|mailbox)",
    re.IGNORECASE,
)
_OF_THE_MAILBOX = re.compile(r"^[45]5[02] [45]\.2\.[12]\b")  # full or closed; in answer to RCPT, the recipient's
# Providers say these of the sending account too.
_OF_EITHER = re.compile(r"^5\d\d 5\.(?:2\.[12]|7\.\d+)\b")
_FINAL_DOT_SECONDS = 600  # RFC 5321, 4.5.3.2.6


class RefusedError(Exception):
    """The server refused this mail. `is_own` means that the reason concerns this mail alone, and not the account."""

    def __init__(self, answer: str, *, permanent: bool, is_own: bool) -> None:
        super().__init__(answer)
        self.permanent, self.is_own = permanent, is_own


class UnconfirmedError(ServerError):
    """The mail was handed over and no answer came, so it may well be delivered."""


def _concerns_one_mail(error: aiosmtplib.SMTPResponseException, answer: str) -> bool:
    words = without_addresses(answer)
    refused = error.recipient if isinstance(error, aiosmtplib.SMTPRecipientRefused) else ""
    is_ambiguous = _OF_EITHER.search(words) and "recipient" not in words.lower()
    if is_ambiguous and not (refused and refused in answer):
        return False
    return bool(_OF_ONE_MAIL.search(words) or (refused and _OF_THE_MAILBOX.search(words)))


def _concerns_the_sender(error: aiosmtplib.SMTPResponseException, answer: str) -> bool:
    words = without_addresses(answer)
    is_too_large = re.search(r"\b5\.3\.4\b", words)  # that is said in answer to MAIL FROM too
    if isinstance(error, aiosmtplib.SMTPSenderRefused) and not is_too_large:
        return True
    return "sender address" in words.lower() or error.code in (_CLOSING, _LOGIN_NEEDED)


class _Client(aiosmtplib.SMTP):
    is_handing_over = False

    async def data(self, message: str | bytes, /, **options: Any) -> aiosmtplib.SMTPResponse:
        self.is_handing_over = True
        return await super().data(message, timeout=max(_FINAL_DOT_SECONDS, self.timeout or 0))


class SmtpConnection:
    """One SMTP connection, opened when first needed."""

    def __init__(self, settings: Smtp, provider: OAuth | None, address: str) -> None:
        self._settings = settings
        self._oauth = provider if settings.oauth else None
        self._address = address
        self._client: _Client | None = None

    def _failure(self, reason: str, kind: type[ServerError] = ServerError) -> ServerError:
        if self._client:
            self._client.close()
        self._client = None
        return kind(f"SMTP {self._settings.host}: {reason}")

    @property
    def is_connected(self) -> bool:
        return self._client is not None and self._client.is_connected

    async def connect(self) -> _Client:
        if self._client and self.is_connected:
            return self._client
        settings = self._settings
        secret = await asyncio.to_thread(self._secret) if settings.username else ""
        client = self._client = _Client(
            hostname=settings.host,
            port=settings.port or _DEFAULT_PORTS[settings.security],
            use_tls=settings.security == "tls",
            start_tls=settings.security == "starttls",  # left as None it would be optional
            tls_context=settings.tls_context(),
            timeout=settings.timeout_seconds,
            local_hostname=self._address.partition("@")[2],  # spares a DNS look-up that can hang
        )
        try:
            await client.connect()
            if settings.username:
                log_in = client.auth_xoauth2 if self._oauth else client.login
                await log_in(settings.username, secret)
        except aiosmtplib.SMTPAuthenticationError as error:
            if self._oauth:
                await asyncio.to_thread(oauth.expire, self._oauth)
            said = f"{error.code} {quoted(error.message, secret)}"
            raise self._failure(f"login refused ({said}). Check username and password, or the OAuth set-up.") from None
        except (aiosmtplib.SMTPException, OSError, ValueError) as error:
            raise self._failure(settings.advice(error)) from error
        return client

    def _secret(self) -> str:
        if self._oauth is None:
            return self._settings.password()
        return oauth.access_token(self._oauth)

    async def send(self, recipient: str, raw: bytes) -> None:
        client = await self.connect()
        client.is_handing_over = False
        try:
            await client.sendmail(self._address, [recipient], raw)
        except aiosmtplib.SMTPRecipientsRefused as error:
            raise self._refusal(error.recipients[0]) from error
        except aiosmtplib.SMTPResponseException as error:
            raise self._refusal(error) from error
        except (aiosmtplib.SMTPException, OSError) as error:
            if client.is_handing_over:
                reason = f"no answer to a mail that may have been delivered ({quoted(str(error))})."
                raise self._failure(reason, UnconfirmedError) from error
            raise self._failure(self._settings.advice(error)) from error
        except ValueError as error:
            raise RefusedError(str(error), permanent=True, is_own=True) from error

    def _refusal(self, error: aiosmtplib.SMTPResponseException) -> Exception:
        answer = f"{error.code} {quoted(error.message)}"
        if _NOT_OUR_ADDRESS.search(without_addresses(error.message)):
            account = self._settings.username or "this account"
            return self._failure(
                f"does not let {account} send as {self._address}. Set `address` to the account's own address, or "
                f"have the provider give it the Send As permission; until then no mail goes out ({answer})."
            )
        if _OVER_QUOTA.search(answer):
            advice = "Mail waits; lower max_per_hour or max_per_day if this recurs."
            return self._failure(f"over the sending quota ({answer}). {advice}")
        is_own = _concerns_one_mail(error, answer)
        is_account = _concerns_the_sender(error, answer)
        if is_account or (not is_own and _OF_THE_ACCOUNT.search(without_addresses(answer))):
            advice = "Mail waits; check the account and the [smtp] login."
            return self._failure(f"takes no mail from us ({answer}). {advice}")
        return RefusedError(answer, permanent=error.code >= 500, is_own=is_own)

    async def close(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(aiosmtplib.SMTPException, OSError):
                await client.quit(timeout=2)
            client.close()
