"""Sending, and telling a fault of the server from a fault of one mail."""

import asyncio
import re
from contextlib import suppress
from typing import Any

import aiosmtplib

from mailbot.errors import ServerError
from mailbot.mail.account import OAuth, Smtp, quoted
from mailbot.text import without_addresses

_DEFAULT_PORTS = {"tls": 465, "starttls": 587, "none": 25}
# Gmail's and Microsoft's answers when the account is over its quota: temporary, despite the 5.
_OVER_QUOTA = re.compile(r"\b5\.4\.5\b|\b5\.2\.0\b|SubmissionQuotaExceeded")
_CLOSING, _LOGIN_NEEDED = 421, 530
_OF_THE_ACCOUNT = re.compile(
    r"^554 5\.2\.2\b|\b5\.(?:2\.252|7\.60|4\.6|1\.[78])\b|SendAsDenied|client host|relay", re.IGNORECASE
)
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
    """The server will not take this mail. Unless `is_own`, its words leave open whether it would take another."""

    def __init__(self, answer: str, *, permanent: bool, is_own: bool) -> None:
        super().__init__(answer)
        self.permanent, self.is_own = permanent, is_own


class UnconfirmedError(ServerError):
    """The mail was handed over and no answer came, so it may well be delivered."""


class _Client(aiosmtplib.SMTP):
    is_handing_over = False

    async def data(self, message: str | bytes, /, **options: Any) -> aiosmtplib.SMTPResponse:
        self.is_handing_over = True
        return await super().data(message, timeout=max(_FINAL_DOT_SECONDS, self.timeout or 0))


class SmtpConnection:
    """One SMTP connection, opened when first needed."""

    def __init__(self, settings: Smtp, oauth: OAuth | None, address: str) -> None:
        self._settings, self._oauth, self._address = settings, oauth if settings.oauth else None, address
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
                await (client.auth_xoauth2 if self._oauth else client.login)(settings.username, secret)
        except aiosmtplib.SMTPAuthenticationError as error:
            if self._oauth:
                from mailbot.mail import oauth

                await asyncio.to_thread(oauth.expire, self._oauth)
            said = f"{error.code} {quoted(error.message, secret)}"
            raise self._failure(f"login refused ({said}). Check username and password, or the OAuth set-up.") from None
        except (aiosmtplib.SMTPException, OSError, ValueError) as error:
            raise self._failure(settings.advice(error)) from error
        return client

    def _secret(self) -> str:
        if self._oauth is None:
            return self._settings.password()
        from mailbot.mail import oauth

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
        if _OVER_QUOTA.search(answer):
            return self._failure(f"over the sending quota ({answer}). Mail waits; lower max_per_hour if this recurs.")
        words = without_addresses(answer)
        is_recipient = isinstance(error, aiosmtplib.SMTPRecipientRefused)
        is_own = bool(_OF_ONE_MAIL.search(words) or (is_recipient and _OF_THE_MAILBOX.search(words)))
        if _OF_EITHER.search(words) and not re.search(r"recipient", words, re.IGNORECASE):
            is_own &= isinstance(error, aiosmtplib.SMTPRecipientRefused) and error.recipient in answer
        is_sender = isinstance(error, aiosmtplib.SMTPSenderRefused) and not re.search(r"\b5\.3\.4\b", words)
        is_account = is_sender or "sender address" in words.lower() or error.code in (_CLOSING, _LOGIN_NEEDED)
        if not is_account and (is_own or not _OF_THE_ACCOUNT.search(words)):
            return RefusedError(answer, permanent=error.code >= 500, is_own=is_own)
        return self._failure(f"takes no mail from us ({answer}). Mail waits; check the account and the [smtp] login.")

    async def close(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(aiosmtplib.SMTPException, OSError):
                await client.quit(timeout=2)
            client.close()
