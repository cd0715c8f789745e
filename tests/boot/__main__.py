"""Follows the manual on a freshly booted Debian, and then mistreats the machine. `make boot` runs it.

The commands are read from the manual's pages. Only where it opens an editor does the test write the file instead.
"""

import json
import re
import shlex
import sys
import time
from pathlib import Path

from tests.boot.guest import Guest
from tests.making import COMMITTEE, QSOS, ROBOT, ROOT, address_of, edi, mail, on

# In 2031 the rounds fall on the same days as in 2025: 144 MHz on 4 March, with logs until the 7th.
ROUND = "iac-2031 2031-03-144"
MAILBOT = "sudo -iu mailbot mailbot"
WORLD = "sudo python3 /opt/world/world.py"
CALLS = [f"IK3ZZ{letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
FIRST, AFTER_A_HANG, AFTER_A_REBOOT, ON_A_FULL_DISK, AFTER_THE_BACKUP, *IN_A_POWER_CUT = CALLS
MAILS = {call: mail(edi(on("310304", QSOS), call=call), address_of(call)) for call in CALLS}
MAILS["help"] = mail(sender="curious@example.org", subject="HELP")
INIT = (
    ("robot's mail address", ROBOT),
    ("committee's addresses", COMMITTEE),
    ("Language", "en"),
    ("Who provides", "other"),
    ("Incoming server", "mail.provider.example"),
    ("Outgoing server", "mail.provider.example:465"),
    ("mailbox's password", "secret"),
)


def follow(guest, page, heading):
    section = (ROOT / "docs" / page).read_text().partition(f"# {heading}\n")[2].partition("\n## ")[0]
    lines = [line for block in re.findall(r"(?s)```sh\n(.*?)```", section) for line in block.splitlines()]
    assert lines, f"{page} has no commands under {heading}"
    for line in lines:
        if line == "nano mailbot.toml":
            table, *keys = re.search(r"(?s)```toml\n(.*?)```", section)[1].splitlines()
            script = f"/^{re.escape(table)}/a " + "\\n".join(keys)
            guest.type(f"sed -i {shlex.quote(script)} mailbot.toml")
        elif line == "nano password":
            guest.type("echo secret > password")
        else:
            guest.type(line, answers=INIT if line.startswith("mailbot init") else ())


def sent(guest, pattern):
    """How many mails have gone out with such a header."""
    return int(guest.type(f"sudo grep -rliE '^{pattern}' /srv/world/sent | wc -l"))


def wait_for_mail(guest, pattern):
    guest.wait_until(f"sudo grep -rqiE '^{pattern}' /srv/world/sent")


def send_log(guest, call):
    guest.type(f"{WORLD} deliver {call}")
    wait_for_mail(guest, f"To: {call}@")


def give_time(guest, moment):
    guest.type(f"{WORLD} time {moment}")
    guest.wait_until("test -e /run/systemd/timesync/synchronized")
    guest.type("sudo systemctl restart dovecot")  # it shares the guest's clock, and pauses when that goes back


def wait_until_well(guest):
    guest.wait_until(f"{MAILBOT} status")


def installing(guest):
    guest.switch_on("2031-03-01T00:00")
    give_time(guest, "2031-03-05T09:00")
    guest.type("cd mailbot")
    follow(guest, "operating.md", "Installing and operating")
    guest.type(f"{WORLD} deliver help")
    wait_for_mail(guest, "To: curious@")
    send_log(guest, FIRST)


def the_site_and_backups_under_confinement(guest):
    follow(guest, "online.md", "Putting the site online")
    guest.wait_until(f"grep -rq {FIRST} /srv/world/host/www/iac")
    follow(guest, "backups.md", "Keeping backups elsewhere")
    guest.type("sudo cp /var/lib/mailbot/rclone.conf /srv/world/")
    guest.type("sudo systemctl start mailbot-backup.service")
    newest = guest.type("sudo ls /var/lib/mailbot/backups | tail -n 1")
    assert newest in guest.type("sudo -iu mailbot rclone --config rclone.conf lsf safe:")
    guest.type(f"sudo grep -rq {FIRST} /srv/world/cloud", status=1)
    wait_until_well(guest)


def a_usb_disk_and_the_upload_page(guest):
    config = "/var/lib/mailbot/mailbot.toml"
    guest.type("sudo install -d -o mailbot /mnt/usb/mailbot")
    guest.type(f'sudo sed -i \'s|"safe:"|"/mnt/usb/mailbot"|; s|^# .web.|[web]|\' {config}')
    guest.type("sudo make install EXTRAS=web && sudo mailbot install")
    guest.wait_until("sudo ls /mnt/usb/mailbot | grep db$")
    guest.wait_until("""python3 -c 'import urllib.request as u; u.urlopen("http://127.0.0.1:8080/")' 2>&1""")
    guest.type(f'sudo sed -i \'s|"/mnt/usb/mailbot"|"safe:"|\' {config} && sudo mailbot install')


def the_watchdog(guest):
    guest.type("sudo systemctl kill --kill-whom=main --signal=STOP mailbot")
    send_log(guest, AFTER_A_HANG)
    guest.type("sudo journalctl -u mailbot | grep 'Watchdog timeout'")


def a_reboot_with_the_clock_ahead(guest):
    guest.shut_down()
    guest.switch_on("2031-03-20T09:00")
    guest.type("systemctl is-active mailbot", status=3)  # it waits for the time
    guest.wait_until("systemctl is-active mailbot")
    guest.wait_until(f"{MAILBOT} status | grep 'last_poll: 2031-03-20'")
    assert "has not got the time" in guest.type(f"{MAILBOT} status", status=1)
    guest.type(f"{MAILBOT} release {ROUND}", status=1)
    guest.type("sleep 20")
    give_time(guest, "2031-03-05T12:00")
    send_log(guest, AFTER_A_REBOOT)
    wait_until_well(guest)
    assert sent(guest, f"To: {COMMITTEE}") == 0
    guest.type("sudo journalctl -b | grep 'ordering cycle'", status=1)


def a_power_cut_and_the_clock_behind(guest):
    guest.type(f"{WORLD} deliver {' '.join(IN_A_POWER_CUT)}")
    guest.type("while ! sudo grep -rqiE '^To: ik3zz[f-z]' /srv/world/sent; do sleep 0.1; done")
    guest.pull_the_plug()
    guest.switch_on("2020-01-01T00:00")
    give_time(guest, "2031-03-05T14:00")
    for call in IN_A_POWER_CUT:
        wait_for_mail(guest, f"To: {call}@")
    wait_until_well(guest)
    assert sent(guest, "To: ik3zz[f-z]") <= len(IN_A_POWER_CUT) + 1
    guest.type(f"{MAILBOT} doctor")


def a_full_disk(guest):
    guest.type("sudo sh -c 'fallocate -l 9G /filling; cat /dev/zero >> /filling'", status=1)
    guest.type(f"{WORLD} deliver {ON_A_FULL_DISK}")
    assert "disk" in guest.type(f"{MAILBOT} status", status=1).lower()
    guest.type("sleep 30")
    guest.type("sudo date --utc --set '2031-03-05 16:00'")  # the time service cannot be restarted on a full disk
    wait_for_mail(guest, "Subject: Alarm")
    guest.type("sudo rm /filling")
    give_time(guest, "2031-03-05T16:30")
    wait_for_mail(guest, f"To: {ON_A_FULL_DISK}@")
    wait_for_mail(guest, "Subject: Working again")
    wait_until_well(guest)


def a_release(guest):
    give_time(guest, "2031-03-08T09:00")
    guest.wait_until(f"sudo grep -rq 'release' $(sudo grep -rl '^To: {COMMITTEE}' /srv/world/sent) /dev/null")
    guest.type(f"{MAILBOT} decide disqualify {ROUND} {FIRST} --why 'Another locator'")
    guest.wait_until(f"{MAILBOT} release {ROUND}")
    for ending in ("pdf", "xlsx"):
        guest.wait_until(f"test -s /srv/world/host/www/iac/iac-2031/2031-03-144.{ending}")
    guest.wait_until(f"{MAILBOT} status | grep 'queued: 0'")
    guest.type("sleep 60")  # for the backup that follows the last report
    guest.wait_until("sudo test ! -e /var/lib/mailbot/.backup-in-transit")
    wait_until_well(guest)


def a_dead_card(guest):
    results = guest.type(f"{MAILBOT} results {ROUND} --format csv")
    before = sent(guest, "To: ik3zz")
    guest.type("sudo sync /srv/world --file-system")
    guest.pull_the_plug()
    guest.put_in_a_new_card()
    guest.switch_on("2020-01-01T00:00")
    give_time(guest, "2031-03-08T12:00")
    guest.type(f"{WORLD} deliver {AFTER_THE_BACKUP}")
    give_time(guest, "2031-03-09T12:00")
    guest.type("cd mailbot && sudo install -o pi /srv/world/rclone.conf .")
    follow(guest, "backups.md", "When the card dies")
    wait_for_mail(guest, f"To: {AFTER_THE_BACKUP}@")
    wait_until_well(guest)
    assert guest.type(f"{MAILBOT} results {ROUND} --format csv") == results
    assert json.loads(guest.type(f"{MAILBOT} logs --format json"))[-1]["received"].startswith("2031-03-08T12")
    assert sent(guest, "To: ik3zz") == before + 1
    guest.type(f"{MAILBOT} doctor")


STORY = (
    installing,
    the_site_and_backups_under_confinement,
    a_usb_disk_and_the_upload_page,
    the_watchdog,
    a_reboot_with_the_clock_ahead,
    a_power_cut_and_the_clock_behind,
    a_full_disk,
    a_release,
    a_dead_card,
)


def main(folder, architecture):
    guest = Guest(Path(folder).resolve(), architecture, MAILS)
    print(f"The console is written to {guest.transcript.name}", flush=True)
    try:
        for chapter in STORY:
            began = time.monotonic()
            chapter(guest)
            print(f"ok  {chapter.__name__.replace('_', ' ')} ({time.monotonic() - began:.0f} s)", flush=True)
    except AssertionError:
        guest.type("sudo journalctl -b -n 60 -u 'mailbot*' -u world", status=None)
        raise
    finally:
        guest.pull_the_plug()


if __name__ == "__main__":
    main(*sys.argv[1:])
