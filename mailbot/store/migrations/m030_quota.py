"""Who caused each mail, and more places in the queue: the committee's moves from 1 to 2, and bulk from 2 to 4."""

SQL = """
alter table outbox add column cause text not null default '';
update outbox set priority = 2 * priority;
create index outbox_by_cause on outbox (cause, queued);
create index logs_by_contact on logs (contact)
"""
