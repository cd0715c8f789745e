"""Buttons that stand for several actions or confirm a request, and the committee's answers to entrants."""

SQL = """
alter table buttons add column carries text not null default '';
alter table buttons add column request integer;
create table answers (
    id integer primary key, message integer not null, verdict text not null, text text not null,
    who text not null, made text not null
);
create index answers_message on answers (message)
"""
