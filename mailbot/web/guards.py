"""What every request must pass, and what every answer carries."""

import hashlib
import re
import secrets
from urllib.parse import urlsplit

from werkzeug.wrappers import Request, Response

from mailbot.web.refusals import RefusedError

_COOKIE, _COOKIE_SECONDS = "mailbot_browser", 400 * 86_400  # the longest that browsers allow
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
}


def refuse_cross_site(request: Request, public_url: str) -> None:
    """Refuses a post that a browser says is from another site. A program says nothing, and has no cookie to misuse."""
    site = request.headers.get("Sec-Fetch-Site")
    origin = request.headers.get("Origin")
    ours = (request.host.lower(), urlsplit(public_url).netloc.lower())
    is_foreign = origin is not None and origin.lower().partition("://")[2] not in ours
    is_cross_site = site not in ("same-origin", "none") if site else is_foreign
    if is_cross_site:
        raise RefusedError("cross_site")


class Browser:
    """A visitor's browser, known by a random cookie of which only a hash is stored. Without the cookie it is new."""

    def __init__(self, request: Request) -> None:
        sent = request.cookies.get(_COOKIE, "")
        self._secret = sent if re.fullmatch("[0-9a-f]{48}", sent) else secrets.token_hex(24)
        self.identity = "browser " + hashlib.sha256(self._secret.encode()).hexdigest()[:32]

    def remember(self, response: Response, *, is_secure: bool) -> None:
        response.set_cookie(_COOKIE, self._secret, _COOKIE_SECONDS, httponly=True, secure=is_secure, samesite="Lax")
