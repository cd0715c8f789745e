"""UTC times. A QSO's time is a count of minutes since 1970, which is cheap to compare."""

from datetime import UTC, date, datetime, timedelta
from pathlib import Path

MINUTES_A_DAY = 1440
LOCAL_HOURS_AHEAD = (1, 2, 3)  # how far ahead of UTC a log in a European local time may be
CLOCK_SLACK = timedelta(hours=2)  # a time of our own that lies further ahead was written by a wrong clock
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
TIME_SERVICE = Path("/run/systemd/timesync")  # there while systemd-timesyncd runs


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def is_doubtful() -> bool:
    """Whether this machine takes its time from the network, and has not got it since it was switched on.

    A Raspberry Pi has no clock that runs without power, so until then its time can be anything.
    """
    return TIME_SERVICE.is_dir() and not (TIME_SERVICE / "synchronized").exists()


def as_utc(moment: datetime) -> datetime:
    """Converts a time to UTC. One without a zone is taken to be UTC, never the machine's local time."""
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def iso(moment: datetime) -> str:
    return as_utc(moment).isoformat(timespec="seconds").replace("+00:00", "Z")


def from_iso(text: str) -> datetime:
    return as_utc(datetime.fromisoformat(text)).replace(microsecond=0)


def to_minute(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(minutes=1)


def from_minute(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=minute)


def first_minute(day: date) -> int:
    return (day - _EPOCH.date()).days * MINUTES_A_DAY


def clock_time(minute: int | None) -> str:
    return "--:--" if minute is None else f"{minute // 60 % 24:02}:{minute % 60:02}"
