"""An entry's result on each band, where the bands have their own rankings."""

SQL = "alter table entries add column band_results text not null default '[]'"
