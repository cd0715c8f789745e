"""A folder that rclone can reach: on a web host, in a cloud drive, or on this machine."""

import re
import secrets
import shutil
import subprocess
from collections.abc import Collection
from pathlib import Path

from mailbot.errors import MailbotError
from mailbot.own_files import RCLONE_CONFIG
from mailbot.text import printable

_NO_SUCH_FOLDER = 3  # rclone's exit status
_FTP_HAS_NO_SUCH_FOLDER = re.compile(r": 501 .*director", re.IGNORECASE)  # rclone expects 550 for that
_OPTIONS = (
    "--ask-password=false",
    "--log-level=ERROR",
    # The robot tries again by itself, and raises an alarm if that does not help.
    "--retries=1",
    "--low-level-retries=3",
    "--contimeout=20s",
    "--timeout=2m",
    # Cheap web hosts allow few connections at once.
    "--transfers=2",
    "--checkers=2",
)
_LOG_PREFIX = re.compile(r"^[\d/]+ [\d:]+ (?:[A-Z]+ ?: )?")
_INLINE_SETTING = re.compile(r""",\w+=(?:"[^"]*"|'[^']*'|[^,:]*)""")  # as in `:ftp,pass=SECRET:www`


class RemoteError(MailbotError):
    """rclone could not do what was asked."""


class _NoSuchFolderError(RemoteError):
    pass


def plain_folder(path: str, own_folder: Path) -> Path | None:
    """The folder on this machine that an rclone path names, if it names no remote."""
    if ":" in path.partition("/")[0]:
        return None
    return own_folder / Path(path).expanduser()


def _lines(names: Collection[str]) -> bytes:
    return "".join(f"{name}\n" for name in sorted(names)).encode()


class Remote:
    def __init__(self, key: str, path: str, own_folder: Path, *, is_public: bool = False) -> None:
        """`key` is the setting that names this remote, and is used in error messages."""
        self.key = key
        self.shown = _INLINE_SETTING.sub("", path)
        self._path = str(plain_folder(path, own_folder) or path)
        self._config = own_folder / RCLONE_CONFIG
        self._umask = 0o022 if is_public else 0o077

    def sizes(self, *, with_subfolders: bool = False) -> dict[str, int]:
        """The sizes of the remote's files, by name. A folder that does not exist yet has none."""
        depth = ["--recursive"] if with_subfolders else []
        try:
            listing = self._run("lsf", "--files-only", "--format=sp", *depth, "--", self._path)
        except _NoSuchFolderError:
            return {}
        lines = (line.partition(";") for line in listing.decode(errors="replace").split("\n") if line)
        return {name: int(size) for size, _, name in lines}

    def read(self, name: str) -> bytes:
        return self._run("cat", "--", self._at(name))

    def write(self, name: str, data: bytes) -> None:
        self._put([name], "rcat", "--", self._at(name), given=data)

    def download(self, name: str, target: Path) -> None:
        self._run("copyto", "--", self._at(name), str(target.absolute()))

    def upload(self, source: Path, name: str) -> None:
        self._put([name], "copyto", "--ignore-times", "--", str(source.absolute()), self._at(name))

    def upload_from(self, folder: Path, names: Collection[str]) -> None:
        if names:
            options = ("--files-from-raw=-", "--ignore-times", "--no-traverse")
            self._put(names, "copy", *options, "--", str(folder.absolute()), self._path, given=_lines(names))

    def sha256(self, name: str) -> str:
        """A file's SHA-256, worked out by downloading it rather than by asking the server."""
        return self._run("hashsum", "sha256", "--download", "--", self._at(name)).decode().partition(" ")[0]

    def rename(self, name: str, new_name: str) -> None:
        self._run("moveto", "--ignore-times", "--", self._at(name), self._at(new_name))

    def delete(self, names: Collection[str]) -> None:
        if names:
            self._run("delete", "--files-from-raw=-", "--", self._path, given=_lines(names))

    def try_it(self) -> None:
        """Writes a small file, reads it back and deletes it."""
        name = f"mailbot-test-{secrets.token_hex(4)}.txt"
        self.write(name, name.encode())
        came_back = self.read(name)
        self.delete([name])
        if came_back != name.encode():
            raise RemoteError(f"{self.key}: a file written to {self.shown} came back changed. Ask its provider.")

    def _at(self, name: str) -> str:
        return self._path + name if self._path.endswith((":", "/")) else f"{self._path}/{name}"

    def _put(self, names: Collection[str], verb: str, *words: str, given: bytes = b"") -> None:
        """Runs a command that writes these files. On some FTP servers rclone can make only one folder at a time."""
        try:
            self._run(verb, *words, given=given)
        except _NoSuchFolderError:
            paths = [self._at(name) for name in names]
            folders = {path[: slash.start()] for path in paths for slash in re.finditer("/", path)}
            for folder in sorted(folders):
                self._run("mkdir", "--", folder)
            self._run(verb, *words, given=given)

    def _run(self, verb: str, *words: str, given: bytes = b"") -> bytes:
        program = shutil.which("rclone")
        if not program:
            raise RemoteError(f"{self.key} needs rclone, which is not installed. Run: sudo apt install rclone")
        config = [f"--config={self._config}"] if self._config.exists() else []
        command = [program, verb, *_OPTIONS, *config, *words]
        done = subprocess.run(command, input=given, capture_output=True, umask=self._umask)
        if done.returncode == 0:
            return done.stdout
        said = done.stderr.decode(errors="replace")
        # A subfolder that vanishes during a listing gives the same status, but some files are listed then.
        is_missing = done.returncode == _NO_SUCH_FOLDER or _FTP_HAS_NO_SUCH_FOLDER.search(said)
        kind = _NoSuchFolderError if is_missing and not done.stdout else RemoteError
        raise kind(self._explain(said))

    def _explain(self, said: str) -> str:
        last_line = said.strip().rpartition("\n")[2]
        cause = _INLINE_SETTING.sub("", _LOG_PREFIX.sub("", last_line))
        if "didn't find section in config file" in said:
            name = printable(self.shown.partition(":")[0])
            fix = f"In {self._config.parent}, make it with: rclone config --config {RCLONE_CONFIG}"
            return f"{self.key}: rclone knows no remote named {name}. {fix}"
        fix = "Check the path, the login and the free space there; `mailbot doctor` tries it."
        return f"{self.key}: rclone could not use {self.shown} ({printable(cause, 300) or 'no reason given'}). {fix}"
