"""A DMARC pass vouches for the one address in From, and only if it is for that address's domain."""

import pytest

from mailbot.mail import dmarc, headers

SERVER, OWN = "mx.example.org", "mario@example.org"
PASS = "dmarc=pass (p=REJECT) header.from=example.org"


@pytest.mark.parametrize(
    ("sender", "results", "verdict"),
    [
        (f"Mario <{OWN}>", PASS, "pass"),
        (f'"{OWN}" <{OWN}>', 'spf=pass; dmarc=pass header.from="Example.org"', "pass"),
        ("mario@città.example.org", "dmarc=pass header.from=xn--citt-3na.example.org", "pass"),
        (OWN, "dmarc=pass header.from=evil.example", "lookalike"),
        (OWN, "dmarc=pass header.from=example.org.evil.example", "lookalike"),
        (OWN, "dmarc=pass (header.from=example.org) header.from=evil.example", "lookalike"),
        (f"{OWN}, x@evil.example", PASS, "lookalike"),
        (f"<{OWN}> <x@evil.example>", PASS, "lookalike"),
        (f'"x@evil.example" <{OWN}>', PASS, "lookalike"),
        (f"{OWN} (x@evil.example)", PASS, "lookalike"),
        (f"=?utf-8?q?x=40evil.example?= <{OWN}>", PASS, "lookalike"),
        (f'"<{OWN}>"@evil.example', "dmarc=pass", "lookalike"),
        (f"{OWN}\nFrom: x@evil.example", PASS, "lookalike"),
        (f"<{OWN}>{' ' * 3000}<x@evil.example>", "dmarc=pass", "lookalike"),
        (OWN, f'spf=pass smtp.mailfrom="a\\"; {PASS}"@evil.example', "unknown"),
        (OWN, "dmarc=none header.from=example.org", "unknown"),
        (OWN, "dmarc=fail (p=none) header.from=example.org", "tolerated"),
        (OWN, f"{PASS}; dmarc=fail (p=reject)", "fail"),
    ],
)
def test_the_verdict(sender, results, verdict):
    head = headers.parse(f"Authentication-Results: {SERVER}; {results}\nFrom: {sender}\n\n".encode())
    assert dmarc.verdict(head, SERVER) == verdict
    assert dmarc.verdict(head, "other.example.org") not in dmarc.BELIEVED
    assert dmarc.verdict(head, None) == "unchecked"
