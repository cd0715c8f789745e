"""Marks the logs that are stored so far, which go on being read as they were when they came."""

SQL = "alter table logs add column is_literal integer not null default 0; update logs set is_literal = 1"
