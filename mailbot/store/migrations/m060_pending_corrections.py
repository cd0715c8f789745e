"""Corrections that wait for a yes."""

SQL = """
create table pending_corrections (
    token text not null,
    receipt integer not null references logs,
    message integer not null references messages,
    value text not null,
    is_settled integer not null,
    primary key (token, receipt)
)
"""
