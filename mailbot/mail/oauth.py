"""OAuth 2 tokens for XOAUTH2: the first by the authorization code flow with PKCE, later ones by refresh.

The libraries are imported where they are used: they take 10 MB, and most robots log in with a password.
"""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qs, urlsplit

from mailbot import files
from mailbot.errors import ServerError, UsageError
from mailbot.mail.account import OAuth, quoted

if TYPE_CHECKING:
    from requests import Response

_MARGIN_SECONDS = 120
_LONGEST_LIFE_SECONDS = 86_400  # a later expiry may stem from a clock that was ahead


@contextmanager
def _token_server(settings: OAuth) -> Iterator[dict[str, Any]]:
    """Yields the arguments common to every request."""
    from oauthlib.oauth2 import OAuth2Error
    from requests import RequestException

    verify = str(settings.ca_file) if settings.ca_file else True
    try:
        yield {"client_secret": settings.client_secret(), "timeout": 30, "verify": verify}
    except OAuth2Error as error:
        said = quoted(f"{error.error} ({error.description})" if error.description else str(error.error))
        raise ServerError(f"OAuth: the provider answered {said}. Run `mailbot authorize` again.") from error
    except (RequestException, ValueError) as error:
        raise ServerError(
            f"OAuth: no token from {settings.token_url} ({error}). Check token_url and the network."
        ) from error


def _unless_broken(response: "Response") -> "Response":
    """Raises for an error that is not OAuth's own, such as a proxy's. oauthlib would only say the token is missing."""
    if response.status_code >= 500 or (not response.ok and '"error"' not in response.text):
        said = quoted(f"{response.status_code} {response.text}")
        raise ServerError(f"OAuth: the provider answered {said}. If this lasts, check token_url.")
    return response


def _session(settings: OAuth, **options: Any) -> Any:
    from requests_oauthlib import OAuth2Session

    session = OAuth2Session(settings.client_id, **options)
    for answer in ("access_token_response", "refresh_token_response"):
        session.register_compliance_hook(answer, _unless_broken)
    return session


def _save(settings: OAuth, token: dict[str, Any]) -> None:
    files.write_whole(settings.token_file, json.dumps(token).encode(), 0o600)


def _load(settings: OAuth) -> dict[str, Any]:
    try:
        token = json.loads(settings.token_file.read_bytes())
        return {"expires_at": 0, **token, "refresh_token": token["refresh_token"]}
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise UsageError(f"OAuth: no usable token in {settings.token_file}. Run `mailbot authorize`.") from error


def authorize(settings: OAuth, visit: Callable[[str], str]) -> None:
    """Gets the first token. `visit` has a person open the URL, and returns the address that their browser ended at."""
    session = _session(settings, scope=list(settings.scopes), redirect_uri=settings.redirect_uri, pkce="S256")
    url, state = session.authorization_url(settings.authorize_url, access_type="offline")
    answer = parse_qs(urlsplit(visit(url).strip()).query)
    if answer.get("state") != [state] or "code" not in answer:
        reason = quoted(": ".join(answer.get("error", []) + answer.get("error_description", [])))
        reason = reason or "it has no code for this attempt"
        raise UsageError(f"That address was not accepted: {reason}. Start again and paste the whole address.")
    session.scope = None  # providers word the granted scopes their own way, which oauthlib takes for an error
    with _token_server(settings) as arguments:
        token = session.fetch_token(settings.token_url, code=answer["code"][0], include_client_id=True, **arguments)
    if "refresh_token" not in token:
        raise UsageError(
            "The provider gave no refresh token. Add offline_access to scopes, or prompt=consent to authorize_url."
        )
    _save(settings, token)


def access_token(settings: OAuth) -> str:
    # IMAP and SMTP share the file, and a provider may accept each refresh token only once.
    with files.lock(settings.token_file, "refresh", wait=True):
        token = _load(settings)
        if not _MARGIN_SECONDS < token["expires_at"] - time.time() < _LONGEST_LIFE_SECONDS:
            with _token_server(settings) as arguments:
                given = {name: value for name, value in arguments.items() if value is not None}
                token = _session(settings).refresh_token(
                    settings.token_url, token["refresh_token"], client_id=settings.client_id, **given
                )
            _save(settings, token)
        return str(token["access_token"])


def expire(settings: OAuth) -> None:
    """Marks the access token as expired after a refused login, so that the next login gets a fresh one."""
    with files.lock(settings.token_file, "refresh", wait=True):
        _save(settings, _load(settings) | {"expires_at": 0})
