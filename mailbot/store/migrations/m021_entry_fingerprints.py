"""An entry that comes from what it came from before need not be worked out again."""

SQL = "alter table entries add column fingerprint blob"
