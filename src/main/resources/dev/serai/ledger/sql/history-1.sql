-- Times are milliseconds since 1970. A released migration never changes: add the next number instead.
create table serai_history (
  id ${row key},
  first_at bigint not null,
  last_at bigint not null,
  steps bytea not null
);
create index serai_history_by_first on serai_history (first_at, id);
create index serai_history_by_last on serai_history (last_at, id);

create table serai_history_terms (
  term bigint not null,
  block bigint not null,
  primary key (term, block)
) ${clustered};

create table serai_history_counter (next_id bigint not null);
insert into serai_history_counter values (0);
