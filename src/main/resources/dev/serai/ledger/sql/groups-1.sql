-- Times are milliseconds since 1970. A released migration never changes: add the next number instead.
create table serai_groups (
  id text primary key,
  channel text not null,
  -- The SHA-256 of the key while the group is open, and afterwards if the key is to stay closed.
  slot text,
  name bytea not null,
  keeps_key integer not null,
  size integer not null,
  bytes bigint not null,
  due_at bigint,
  closed_by text,
  reaction text,
  -- When to look at the group if no message has dealt with it by then.
  check_at bigint,
  -- Set once the group has been handed on.
  expires_at bigint
);
create unique index serai_groups_by_key on serai_groups (channel, slot);
create index serai_groups_by_check on serai_groups (channel, check_at) where check_at is not null;
create index serai_groups_by_expiry on serai_groups (expires_at) where expires_at is not null;

-- Once its group has been handed on, a member keeps only its id, so that a repeat of it is known.
create table serai_group_members (
  id text primary key,
  group_id text not null,
  place integer not null,
  expires_at bigint,
  payload_key text,
  claim text,
  envelope text,
  body bytea
);
create index serai_group_members_by_group on serai_group_members (group_id, place);
create index serai_group_members_by_payload on serai_group_members (payload_key) where payload_key is not null;
create index serai_group_members_by_expiry on serai_group_members (expires_at) where expires_at is not null;
