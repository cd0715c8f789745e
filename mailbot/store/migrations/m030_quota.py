"""Who caused each mail, and more places in the queue: the committee (1) goes before receipts (0), and bulk (2) last."""

SQL = """
alter table outbox add column cause text not null default '';
update outbox set priority = case priority when 0 then 1 when 1 then 0 else 4 end;
create index outbox_by_cause on outbox (cause, queued);
create index logs_by_contact on logs (contact)
"""
