"""A Debian machine under QEMU, with no network card, and a user at its console."""

import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pexpect
import trustme

from tests.making import ROOT

HOSTS = ("mail.provider.example", "ftp.example.org", "cloud.example.org")
PROMPT = r"\[\w+\]\$ "
PATIENCE = 3600  # seconds, for an emulated processor on a busy machine
_QEMU = {
    "amd64": ("qemu-system-x86_64 -machine q35 -cpu Nehalem", "ttyS0"),
    "arm64": ("qemu-system-aarch64 -machine virt -cpu cortex-a72", "ttyAMA0"),  # the processor of a Pi 4
}
_FILES = {
    "etc/hostname": "pi\n",
    "etc/hosts": f"127.0.0.1 localhost pi {' '.join(HOSTS)}\n",
    "etc/resolv.conf": "",
    "etc/fstab": "/dev/vda / ext4 defaults 0 1\n/dev/vdb /srv/world ext4 defaults 0 2\n",
    "etc/sudoers.d/pi": "pi ALL=(ALL) NOPASSWD: ALL\nDefaults !use_pty\n",
    "etc/pip.conf": "[global]\nno-index = true\nfind-links = /opt/world/wheels\n",
    "etc/profile.d/plain.sh": "PS1='[\\u]$ '; export TERM=dumb SYSTEMD_PAGER= SYSTEMD_COLORS=0; stty cols 500\n",
    "etc/systemd/timesyncd.conf": "[Time]\nNTP=127.0.0.1\nFallbackNTP=\n",
    "etc/systemd/system/serial-getty@.service.d/pi.conf": (
        "[Service]\nExecStart=\nExecStart=-/sbin/agetty --autologin pi --keep-baud 115200 %I dumb\n"
    ),
    "etc/systemd/system/world.service": (
        "[Unit]\nBefore=dovecot.service mailbot.service\n[Service]\nExecStart=python3 /opt/world/world.py serve\n"
    ),
    "etc/dovecot/dovecot.conf": """
protocols = imap
listen = 127.0.0.1
ssl_cert = </opt/world/server.pem
ssl_key = </opt/world/server.pem
mail_location = maildir:/srv/world/mail
passdb {
  driver = static
  args = password=secret
}
userdb {
  driver = static
  args = uid=nobody gid=nogroup home=/srv/world/mail
}
""",
}
_LINKS = {
    "multi-user.target.wants/world.service": "../world.service",
    "apt-daily.timer": "/dev/null",
    "apt-daily-upgrade.timer": "/dev/null",
}


def _run(*words):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True).stdout


def _put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)  # it may be a hard link into the plain system
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def _add_certificates(root):
    authority = trustme.CA()
    bundle = root / "etc/ssl/certs/ca-certificates.crt"
    _put(bundle, bundle.read_bytes() + authority.cert_pem.bytes())
    _put(root / "usr/lib/ssl/cert.pem", bundle.read_bytes())
    _put(root / "opt/world/server.pem", authority.issue_cert(*HOSTS).private_key_and_cert_chain_pem.bytes())


def _add_user_and_project(root):
    _run("useradd", "--prefix", root, "--uid=1000", "--shell=/bin/bash", "--password=*", "pi")
    for name in _run("git", "-C", ROOT, "ls-files").splitlines():
        _put(root / "home/pi/mailbot" / name, (ROOT / name).read_bytes())
    _run("chown", "-R", "1000:1000", root / "home/pi")


class Guest:
    def __init__(self, folder, architecture, mails):
        """`folder` is one that image.sh has filled. `mails` are by name, for `world.py deliver`."""
        self._folder, self._architecture = folder, architecture
        self._console = None
        self.transcript = (folder / "console.log").open("w")
        root = folder / "staged"
        shutil.rmtree(root, ignore_errors=True)
        _run("cp", "--archive", "--link", folder / "root", root)
        for name, content in (_FILES | {f"opt/world/mails/{name}": raw for name, raw in mails.items()}).items():
            _put(root / name, content)
        for name, target in _LINKS.items():
            (root / "etc/systemd/system" / name).symlink_to(target)
        _put(root / "opt/world/world.py", (Path(__file__).parent / "world.py").read_bytes())
        _add_certificates(root)
        _add_user_and_project(root)
        for name in ("debian.img", "world.img"):
            (folder / name).unlink(missing_ok=True)
        _run("mkfs.ext4", "-q", "-d", root, folder / "debian.img", "3G")
        _run("mkfs.ext4", "-q", folder / "world.img", "300M")
        shutil.rmtree(root)
        self.put_in_a_new_card()

    def put_in_a_new_card(self):
        _run("qemu-img", "create", "-f", "qcow2", "-b", "debian.img", "-F", "raw", self._folder / "card.qcow2")

    def switch_on(self, clock):
        """With the hardware clock at this time. No time comes from the network until the test gives it."""
        program, console = _QEMU[self._architecture]
        boot = self._folder / "root/boot"
        # Its clock counts instructions, as at 1 GHz, so that a busy host causes no time-outs in the guest.
        processor = ["-accel", "kvm"] if os.environ.get("KVM") else ["-accel", "tcg", "-icount", "shift=0"]
        words = [*program.split(), *processor, "-smp", "1", "-m", "1024", "-nic", "none"]
        words += ["-display", "none", "-serial", "stdio", "-no-reboot", "-rtc", f"base={clock}:00,clock=vm"]
        words += ["-kernel", str(next(boot.glob("vmlinuz-*"))), "-initrd", str(next(boot.glob("initrd.img-*")))]
        words += ["-append", f"root=/dev/vda console={console} loglevel=3 mitigations=off"]
        for name, form in (("card.qcow2", "qcow2"), ("world.img", "raw")):
            words += ["-drive", f"file={self._folder / name},format={form},if=virtio"]
        self._console = pexpect.spawn("nice", words, encoding="utf-8", codec_errors="replace", timeout=PATIENCE)
        self._console.logfile_read = self.transcript
        self._console.expect(PROMPT)
        self.wait_until("grep -q ':0015 00000000:0000 0A' /proc/net/tcp")  # the last of the servers listens

    def pull_the_plug(self):
        if self._console and self._console.isalive():
            self._console.kill(9)
            self._console.expect(pexpect.EOF)

    def shut_down(self):
        self._console.sendline("sudo reboot")
        self._console.expect(pexpect.EOF)

    def type(self, line, *, answers=(), status=0):
        """Returns what the command printed. `answers` are pairs of a question's words and what to type."""
        self._console.sendline(line)
        for question, answer in answers:
            self._console.expect(f"{re.escape(question)}[^\n]*: ")
            self._console.sendline(answer)
        self._console.expect(PROMPT)
        said = self._console.before.replace("\r", "").partition("\n")[2].strip()
        self._console.sendline("echo status=$?")
        self._console.expect(r"status=(\d+)")
        self.status = int(self._console.match[1])
        self._console.expect(PROMPT)
        assert status in (None, self.status), f"`{line}` ended with {self.status}:\n{said}"
        return said

    def wait_until(self, line):
        end = time.monotonic() + PATIENCE // 2
        while True:
            said = self.type(line, status=None)
            if self.status == 0:
                return said
            assert time.monotonic() < end, f"`{line}` never came true:\n{said}"
            self.type("sleep 10")
