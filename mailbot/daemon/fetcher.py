"""From the mailbox into the archive. What the server does not hand over is set aside, listed and tried again."""

import logging
import time
from collections.abc import Callable

from mailbot import times
from mailbot.committee import faults
from mailbot.committee.tasks import of_robot
from mailbot.daemon.worker_thread import Worker
from mailbot.errors import ServerError
from mailbot.mail.imap import INBOX, Batch, Mailbox
from mailbot.robot import Robot
from mailbot.store.tables.folders import WHOLE_FOLDER, Gap, Unfetched

log = logging.getLogger(__name__)

# With this many messages set aside, the server is at fault and the mailbox does not count as read.
_TOO_MANY_ASIDE = 10
# Retries get only this share of the time, so a message on which the server hangs delays no receipts.
_RETRY_SHARE = 0.1


class Fetcher:
    def __init__(self, robot: Robot, imap: Worker, database: Worker, on_stored: Callable[[], None]) -> None:
        self._archive = robot.archive
        self._folders = robot.archive.folders
        self._mailbox = Mailbox(robot.settings.imap, robot.settings.oauth)
        self._imap = imap
        self._database = database
        self._on_stored = on_stored
        self._settings = robot.settings.imap
        self._poll_seconds = robot.settings.imap.poll_seconds
        self._next_poll = self._next_retry = 0.0

    async def wait_and_read(self) -> None:
        left = self._next_poll - time.monotonic()
        if left > 0:
            await self._imap(self._mailbox.wait, left)
        if time.monotonic() < self._next_poll:
            await self._read(INBOX, retry=False)
        else:
            await self.poll()

    async def poll(self) -> bool:
        """Reads every folder. Returns whether the mailbox counts as read."""
        began = times.iso(times.now())
        retry = time.monotonic() >= self._next_retry
        await self._database(self._begin)
        folders = await self._imap(self._mailbox.folders)
        for folder in folders:
            try:
                await self._read(folder, retry=retry)
            except ServerError as error:
                if folder == INBOX:
                    raise
                # If the inbox fails too, this raises: the fault is then not this folder's.
                await self._imap(self._mailbox.reach_inbox)
                log.warning("The folder %s is set aside: %s", folder, error)
                await self._database(self._folders.put_aside, Unfetched(folder, 0, WHOLE_FOLDER, began, str(error)))
        is_whole = await self._database(self._finish, began, folders)
        self._next_poll = time.monotonic() + self._poll_seconds
        return is_whole

    def _begin(self) -> None:
        """Starts a poll. If the account has changed, it is read from the start, as its UIDVALIDITY may be the same."""
        self._archive.remember("fetch_tried", "yes")
        account = f"{self._settings.username} {self._settings.host} {self._settings.port}".lower()
        if self._archive.recall("account") not in ("", account):
            self._folders.start_over()
        self._archive.remember("account", account)

    def _last_uid(self, folder: str, uidvalidity: int, next_uid: int | None) -> int:
        if next_uid and next_uid <= self._folders.last_uid(folder, uidvalidity):
            log.warning("The UIDs in %s have gone back: reading it again", folder)
            self._folders.start_over(folder)
        return self._folders.last_uid(folder, uidvalidity)

    async def _read(self, folder: str, *, retry: bool) -> None:
        mailbox = self._mailbox
        uidvalidity = await self._imap(mailbox.open, folder)
        if faults.starts_later(self._settings, times.now()):
            return  # Nothing is marked as read, so a mistyped start_date loses no mail.
        last_uid = await self._database(self._last_uid, folder, uidvalidity, mailbox.next_uid)
        aside = [item for item in await self._database(self._folders.set_aside) if item.folder == folder]
        again = sorted(item.uid for item in aside if item.uid != WHOLE_FOLDER and item.uidvalidity == uidvalidity)
        new = await self._imap(mailbox.uids_after, last_uid)
        await self._take(folder, uidvalidity, new, is_new=True)
        if retry:
            await self._look_into_gaps(folder, uidvalidity)
        if retry and again:
            began = time.monotonic()
            await self._take(folder, uidvalidity, again, is_new=False)
            self._next_retry = max(self._next_retry, began + (time.monotonic() - began) / _RETRY_SHARE)
        if aside:
            await self._database(self._settle_outdated, folder, uidvalidity)

    async def _look_into_gaps(self, folder: str, uidvalidity: int) -> None:
        """A server may list a message only after later ones, so the UIDs that it has skipped are asked for again."""
        gaps = await self._database(self._folders.gaps, folder)
        if not gaps:
            return
        listed = await self._imap(self._mailbox.uids_after, gaps[0].first - 1)
        found = [uid for uid in listed if any(uid in gap for gap in gaps)]
        gone = await self._take(folder, uidvalidity, found, is_new=True)
        await self._database(self._folders.note_look, folder, set(found) - gone)

    async def _take(self, folder: str, uidvalidity: int, uids: list[int], *, is_new: bool) -> set[int]:
        """Fetches and stores these messages. Returns those that the server no longer lists."""
        batches = self._mailbox.fetch(uids)
        gone: set[int] = set()
        while batch := await self._imap(next, batches, None):
            aside = []
            gone.update(batch.gone)
            for uid, reason in batch.missed:
                told = await self._imap(self._mailbox.describe, uid) if is_new else ("", "", "")
                aside.append(Unfetched(folder, uidvalidity, uid, times.iso(times.now()), reason, *told))
                if is_new:
                    log.warning("UID %s in %s is set aside: %s", uid, folder, reason)
            await self._database(self._store, folder, uidvalidity, batch, aside)
            batch.fetched.clear()  # a large message is not held while it is judged
            self._on_stored()
        return gone

    def _store(self, folder: str, uidvalidity: int, batch: Batch, aside: list[Unfetched]) -> None:
        with self._archive.transaction():
            for raw, received, oversize in batch.fetched:
                self._archive.messages.add(
                    raw, received, "inbox" if folder == INBOX else "other_folder", folder, oversize=oversize
                )
            listed = set(batch.uids) - set(batch.gone)
            for item in self._folders.set_aside() if batch.gone else ():
                if item.folder == folder and item.uid in batch.gone:
                    self._folders.note_absence(item)
            passed = Gap(folder, self._folders.last_uid(folder, uidvalidity) + 1, batch.uids[-1])
            self._folders.add_gaps(passed.without(listed))
            for uid in listed - {item.uid for item in aside}:
                self._folders.settle(folder, uid)
            for item in aside:
                self._folders.put_aside(item)
            self._folders.advance(folder, uidvalidity, batch.uids[-1])

    def _settle_outdated(self, folder: str, uidvalidity: int) -> None:
        """After a folder has been read, clears what was set aside for the whole folder or under an old UIDVALIDITY."""
        for item in self._folders.set_aside():
            if item.folder == folder and (item.uid == WHOLE_FOLDER or item.uidvalidity != uidvalidity):
                self._folders.settle(folder, item.uid)

    def _finish(self, began: str, folders: list[str]) -> bool:
        """Ends a poll, and returns whether the whole mailbox was read.

        It stores the poll's time as `reached`, and also as `polled` if the mailbox was read whole.
        """
        if faults.starts_later(self._settings, times.now()):
            return True
        with self._archive.transaction():
            for item in self._folders.set_aside():
                if item.folder not in folders and self._folders.note_absence(item):
                    self._folders.start_over(item.folder)  # in case it does come back
            aside = of_robot.still_aside(self._archive)
            is_whole = len(aside) < _TOO_MANY_ASIDE and all(item.uid != WHOLE_FOLDER for item in aside)
            for key in ("reached", "polled") if is_whole else ("reached",):
                self._archive.remember(key, began)
        return is_whole
