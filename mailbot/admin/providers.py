"""The servers of common mail providers. docs/operating.md says how far each is confirmed."""

from dataclasses import dataclass

_APP_PASSWORD = "It takes an app password, not your usual one: make one in the account's security settings."
_TURN_ON_IMAP = "Turn on IMAP in the webmail's settings first."
_MICROSOFT = "https://login.microsoftonline.com/common/oauth2/v2.0"


@dataclass(frozen=True)
class OAuthService:
    authorize_url: str
    token_url: str
    scopes: tuple[str, ...]


@dataclass(frozen=True)
class Provider:
    imap: str  # always TLS on port 993
    smtp: str
    smtp_security: str
    domains: str = ""
    advice: str = ""
    trusted_server: str | None = None
    oauth: OAuthService | None = None  # in place of a password
    imap_login_has_domain: bool = True


PROVIDERS = {
    "aruba": Provider("imaps.aruba.it", "smtps.aruba.it", "tls", advice="IMAP must be active for your domain."),
    "eolo": Provider("mail-in.eolo.it", "mail-out.eolo.it", "tls", "ngi.it", "It can be reached from Italy only."),
    "fastweb": Provider("imap.fastwebnet.it", "smtp.fastwebnet.it", "starttls", "fastwebnet.it"),
    "gmail": Provider(
        "imap.gmail.com",
        "smtp.gmail.com",
        "starttls",
        "gmail.com googlemail.com",
        _APP_PASSWORD,
        trusted_server="mx.google.com",
    ),
    "gmx": Provider("imap.gmx.com", "mail.gmx.com", "starttls", "gmx.com gmx.us", _TURN_ON_IMAP),
    "gmx.net": Provider("imap.gmx.net", "mail.gmx.net", "starttls", "gmx.net gmx.de gmx.at gmx.ch", _TURN_ON_IMAP),
    "icloud": Provider(
        "imap.mail.me.com",
        "smtp.mail.me.com",
        "starttls",
        "icloud.com me.com mac.com",
        _APP_PASSWORD,
        imap_login_has_domain=False,
    ),
    "libero": Provider("imapmail.libero.it", "smtp.libero.it", "tls", "libero.it inwind.it iol.it blu.it giallo.it"),
    "microsoft": Provider(
        "outlook.office365.com",
        "smtp.office365.com",
        "starttls",
        "outlook.com outlook.it hotmail.com hotmail.it live.com live.it",
        "It takes no password, but an app that you register: see docs/operating.md.",
        trusted_server="*",
        oauth=OAuthService(
            f"{_MICROSOFT}/authorize",
            f"{_MICROSOFT}/token",
            (
                "offline_access",
                "https://outlook.office.com/IMAP.AccessAsUser.All",
                "https://outlook.office.com/SMTP.Send",
            ),
        ),
    ),
    "register": Provider("pop.securemail.pro", "authsmtp.securemail.pro", "tls"),  # IMAP too, despite its name
    "tim": Provider("imap.tim.it", "smtp.tim.it", "starttls", "tim.it"),
    "tiscali": Provider("imap.tiscali.it", "smtp.tiscali.it", "tls", "tiscali.it"),
    "virgilio": Provider("in.virgilio.it", "out.virgilio.it", "tls", "virgilio.it"),
    "yahoo": Provider(
        "imap.mail.yahoo.com",
        "smtp.mail.yahoo.com",
        "tls",
        "yahoo.com yahoo.it ymail.com rocketmail.com",
        _APP_PASSWORD,
    ),
}


def of_address(address: str) -> str | None:
    domain = address.strip().rpartition("@")[2].lower()
    return next((name for name, provider in PROVIDERS.items() if domain in provider.domains.split()), None)
