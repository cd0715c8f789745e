import pytest

from mailbot import settings
from mailbot.admin import setup, trusted_server
from mailbot.mail import headers
from tests.making import ROBOT

HOP = "Received: from out.example.net by mx1.provider.example with ESMTPS; Wed, 5 Mar 2025 09:00:00 +0000"
OWN = "Authentication-Results: mx.provider.example;\r\n spf=pass; dmarc=pass header.from=example.org"
FORGED = "Authentication-Results: mx.forger.example; dmarc=pass header.from=example.org"
FORGED_HOP = "Received: from a.example.net by mx.forger.example; Wed, 5 Mar 2025 08:59:00 +0000"
MICROSOFT_HOP = "Received: from a.example.net by AM1.mail.protection.outlook.com (10.0.0.1); Wed, 5 Mar 2025"
NAMELESS = "Authentication-Results: spf=pass (sender IP is 192.0.2.1) smtp.mailfrom=example.org; dmarc=pass"


def raw(lines, sender):
    return "\r\n".join([*lines, f"From: {sender}", "Subject: Log", "", "73"]).encode()


@pytest.mark.parametrize(
    ("mails", "found"),
    [
        ([[OWN, HOP]], "mx.provider.example"),
        ([[HOP, OWN], [HOP, OWN, FORGED]], "mx.provider.example"),
        ([[OWN, HOP, FORGED]] * 5 + [[HOP]], "mx.provider.example"),
        ([[MICROSOFT_HOP, NAMELESS, FORGED]] * 2, "*"),
        ([], None),
        # Of a provider that checks nothing:
        ([[HOP, FORGED]] * 5, None),
        ([[HOP, FORGED_HOP, FORGED]] * 5, None),
        ([[HOP, NAMELESS]] * 5, None),
        ([[HOP, OWN]] * 5 + [[HOP]], None),
        ([[HOP, OWN]], None),
        # Of one that checks SPF alone:
        ([["Authentication-Results: mx.provider.example; spf=pass", HOP, FORGED]] * 2, None),
    ],
)
def test_only_the_providers_own_header_names_the_server(mails, found):
    heads = [headers.parse(raw(lines, f"om{n}@example.org")) for n, lines in enumerate(mails)]
    assert trusted_server.find(heads, "imap.example.org") == found


def test_doctor_says_what_is_unprotected_and_init_sets_the_value(robot, dovecot):
    def said():
        (check,) = (check for check in robot.json("doctor", code=None) if check["check"] == "trusted_server")
        return check["warning"], check["message"]

    robot.configure(imap={"port": dovecot.port})
    assert "can replace or correct their log" in said()[1] and setup.set_trusted_server(robot.config) is None
    dovecot.deliver(raw([HOP], ROBOT))
    for sender in ("a@example.org", "b@example.org"):
        dovecot.deliver(raw([HOP, OWN, FORGED], sender))
    assert said()[1].endswith('trusted_server = "mx.provider.example"')
    setup.set_trusted_server(robot.config)
    assert settings.load(robot.config).imap.trusted_server == "mx.provider.example" and not said()[0]
    robot.configure(imap={"port": dovecot.port, "trusted_server": "mx.forger.example"})
    assert said()[0] and said()[1].endswith('trusted_server = "mx.provider.example"')
