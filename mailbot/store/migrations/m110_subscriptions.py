"""Who has asked for reminders, and who for no announcements."""

SQL = """
create table subscriptions (
    address text primary key, wish text not null, bands text not null, language text not null, since text not null
)
"""
