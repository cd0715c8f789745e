"""The rest of the world, inside the guest: mail, web host, cloud drive and time, all on loopback.

Their data is on a second disk, which outlasts the robot's card. Debian's own Python runs this.
"""

import os
import pwd
import shutil
import socket
import ssl
import struct
import subprocess
import sys
import threading
import time
import uuid
from datetime import datetime
from pathlib import Path

HERE, DISK = Path(__file__).parent, Path("/srv/world")
CERTIFICATE = str(HERE / "server.pem")
BOOTED = Path("/run/world-booted")  # the true time of the boot; until it is there, no time is served
NTP_ERA = 2_208_988_800


def uptime():
    return float(Path("/proc/uptime").read_text().split()[0])


def true_time():
    return float(BOOTED.read_text()) + uptime()


def keep(data, folder):
    draft = DISK / "mail/tmp" / uuid.uuid4().hex
    with draft.open("wb") as file:
        file.write(data)
        os.fsync(file.fileno())
    os.chown(draft, pwd.getpwnam("nobody").pw_uid, -1)
    draft.rename(folder / f"{time.time_ns()}.{draft.name}")
    descriptor = os.open(folder, os.O_RDONLY)
    os.fsync(descriptor)
    os.close(descriptor)


class Provider:
    async def handle_DATA(self, server, session, envelope):
        keep(envelope.content, DISK / ("mail/new" if envelope.rcpt_tos == ["robot@example.org"] else "sent"))
        return "250 OK"


def serve_time():
    with socket.socket(type=socket.SOCK_DGRAM) as channel:
        channel.bind(("127.0.0.1", 123))
        while True:
            asked, client = channel.recvfrom(256)
            if BOOTED.exists():
                now = struct.pack("!Q", int((true_time() + NTP_ERA) * 2**32))
                channel.sendto(bytes([0x24, 1, 6, 0xEC]) + bytes(8) + b"LOCL" + now + asked[40:48] + now + now, client)


def serve():
    from aiosmtpd.controller import Controller
    from aiosmtpd.smtp import AuthResult
    from pyftpdlib.authorizers import DummyAuthorizer
    from pyftpdlib.handlers import TLS_FTPHandler
    from pyftpdlib.servers import FTPServer

    for name in ("mail/new", "mail/cur", "mail/tmp", "sent", "host/www", "cloud"):
        (DISK / name).mkdir(parents=True, exist_ok=True)
    for path in (DISK / "mail", *(DISK / "mail").iterdir()):
        shutil.chown(path, "nobody")
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(CERTIFICATE)
    login = {"auth_require_tls": False, "authenticator": lambda *_: AuthResult(success=True)}
    Controller(Provider(), "127.0.0.1", 465, ssl_context=tls, ready_timeout=120, **login).start()
    threading.Thread(target=serve_time, daemon=True).start()
    options = f"--addr=127.0.0.1:443 --baseurl=dav --user=USER --pass=PASSWORD --cert={CERTIFICATE} --key={CERTIFICATE}"
    subprocess.Popen(["rclone", "serve", "webdav", DISK / "cloud", *options.split()])
    TLS_FTPHandler.certfile = CERTIFICATE
    TLS_FTPHandler.authorizer = DummyAuthorizer()
    TLS_FTPHandler.authorizer.add_user("USER", "PASSWORD", str(DISK / "host"), perm="elradfmwMT")
    FTPServer(("127.0.0.1", 21), TLS_FTPHandler).serve_forever()


def set_time(moment):
    BOOTED.write_text(str(datetime.fromisoformat(f"{moment}Z").timestamp() - uptime()))
    subprocess.run(["systemctl", "restart", "systemd-timesyncd"], check=True)


def deliver(*names):
    for name in names:
        keep((HERE / "mails" / name).read_bytes(), DISK / "mail/new")


if __name__ == "__main__":
    {"serve": serve, "time": set_time, "deliver": deliver}[sys.argv[1]](*sys.argv[2:])
