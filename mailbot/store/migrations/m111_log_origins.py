"""For a log that we have converted: the file that was sent, and what was assumed or left out."""

SQL = """
create table log_origins (
    receipt integer primary key references logs, name text not null, content integer not null references contents,
    findings blob not null
)
"""
