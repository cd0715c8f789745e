"""Rounds that were cross-checked before serials took part in the pairing of records."""

SQL = """
alter table rounds add column paired_by_serials integer not null default 1;
update rounds set paired_by_serials = 0 where checked is not null
"""
