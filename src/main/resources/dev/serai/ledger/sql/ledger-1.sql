-- Times are milliseconds since 1970. A released migration never changes: add the next number instead.
create table serai_dead_letters (
  id text primary key,
  message_id text not null,
  correlation_id text not null,
  channel text not null,
  reason text not null,
  attempts integer not null,
  failed_at bigint not null,
  added_at bigint not null,
  -- 0 while the letter is open.
  edited_at bigint not null default 0,
  -- The action that is working on the letter.
  action_id text,
  size bigint not null,
  payload_key text,
  claim text,
  detail text not null
);
create index serai_dead_letters_by_time on serai_dead_letters (edited_at, failed_at, id, channel, reason);
create index serai_dead_letters_by_group on serai_dead_letters (edited_at, channel, reason, failed_at, id);
create index serai_dead_letters_by_message on serai_dead_letters (message_id, edited_at, failed_at, id);
create index serai_dead_letters_by_correlation on serai_dead_letters (correlation_id, edited_at, failed_at, id);
create index serai_dead_letters_by_arrival on serai_dead_letters (added_at);
create index serai_dead_letters_by_payload on serai_dead_letters (payload_key) where payload_key is not null;
create index serai_dead_letters_by_action on serai_dead_letters (action_id, failed_at, id) where action_id is not null;

-- Apart, so that lists read narrow rows.
create table serai_dead_letter_bodies (
  id text primary key,
  envelope text not null,
  body bytea not null
);

create table serai_actions (
  id text primary key,
  kind text not null,
  state text not null,
  actor text not null,
  subject text not null,
  total bigint not null,
  done bigint not null,
  failed bigint not null,
  rate integer not null,
  started_at bigint not null,
  ended_at bigint,
  error text,
  worker text,
  leased_until bigint not null default 0
);
create index serai_actions_by_time on serai_actions (started_at);
create index serai_actions_by_state on serai_actions (state);

create table serai_records (
  kind text not null,
  -- The SHA-256 of the name, which may be too long for an index.
  slot text not null,
  name bytea not null,
  content bytea not null,
  written_at bigint not null,
  expires_at bigint not null,
  primary key (kind, slot)
);
create index serai_records_by_time on serai_records (kind, written_at);
create index serai_records_by_expiry on serai_records (expires_at);
