"""After the tour: the upload page and the robot stay up, for a visitor to try."""

import signal
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from mailbot import files
from mailbot.demo import servers
from mailbot.errors import MailbotError


def keep_serving(folder: Path, command: Sequence[str], post: servers.SmtpServer, echo: Callable[[str], None]) -> None:
    """Shows each mail that the robot sends, until Ctrl-C."""
    port = servers.free_port()
    config = folder / "mailbot.toml"
    seen = len(post.kept)
    files.write_whole(config, files.read(config) + f'\n[web]\nlisten = "{servers.HOST}:{port}"\n'.encode())
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        (folder / "robot.log").open("ab") as journal,
        servers.running(*command, "run", stderr=journal),
        servers.running(*command, "serve", stderr=journal) as page,
        suppress(KeyboardInterrupt),
    ):
        servers.wait_for(lambda: servers.is_listening(port) or page.poll() is not None, "`mailbot serve` to start")
        echo(f"Open http://{servers.HOST}:{port}/upload and try the logs in {folder / 'try'}, or your own.")
        echo("Give any address: mail appears here, and goes nowhere. Ctrl-C ends the demo.")
        while page.poll() is None:
            for mail in post.kept[seen:]:
                echo(f"\n{servers.shown(mail)}")
                seen += 1
            time.sleep(0.2)
        if page.returncode:
            raise MailbotError(f"`mailbot serve` has stopped; see {folder / 'robot.log'}")
