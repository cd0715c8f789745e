"""Other contests' logs, without personal data. They are used while the decision that imported them is in force."""

from dataclasses import dataclass

from mailbot.store.connection import Connection


@dataclass
class StoredWitness:
    band: str
    station: str
    content: bytes


class Witnesses:
    def __init__(self, connection: Connection) -> None:
        self._db = connection

    def add(self, decision: int, witness: StoredWitness) -> None:
        self._db.insert("witnesses", vars(witness) | {"decision": decision})

    def in_force(self, contest: str, round_id: str) -> list[StoredWitness]:
        """The round's witness logs. For each station and band, only the one imported last is given."""
        imports = "select id from decisions where contest = ? and round = ? and undone is null"
        found = self._db.select(StoredWitness, "witnesses", f"decision in ({imports}) order by id", contest, round_id)
        return list({(witness.station, witness.band): witness for witness in found}.values())
