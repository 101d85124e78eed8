// Searches history.
import {get} from './api.js';
import {h} from './dom.js';
import {at, stamp} from './format.js';
import {live} from './live.js';
import {PAGE_SIZE, empty, filters, heading, link, messageLink, notice, offsetOf, outcome, pager, pick, table, tags} from './widgets.js';

// A search costs the ledger more than a count does.
const PAUSE_MILLIS = 5000;
const FIELDS = [
  ['q', 'Any id or tracked value', 'wide'],
  ['outcome', 'Outcome', ['delivered', 'pending', 'waiting', 'retrying', 'dead-lettered', 'discarded', 'refused']],
  ['channel', 'Channel'], ['type', 'Type'], ['source', 'Source'], ['from', 'From', 'time'], ['to', 'Until', 'time'],
];

export function messages({values, signal}) {
  const search = pick(values, FIELDS.map(([name]) => name));
  const load = () => Promise.all([get('status'), get('messages', {...search, offset: offsetOf(values), limit: PAGE_SIZE})]);
  const render = ([{history}, {total, items, searchedBackTo}]) => [
    !history && notice('info', 'History is switched off, so new messages are not recorded.'),
    h('div.card', total === 0 ? nothing(search) : [results(items), pager('messages', values, total)]),
    searchedBackTo && h('p.muted', `This search went back to ${stamp(searchedBackTo)}, and there may be more. `,
      h('a', {href: link('messages', {...search, to: searchedBackTo})}, 'Search further back')),
  ];
  return [
    heading('Messages', 'Find a message by its id, its correlation id, or a tracked value such as an order number.'),
    filters('messages', values, FIELDS, 'Search'),
    live(signal, load, render, PAUSE_MILLIS),
  ];
}

function nothing(search) {
  return Object.keys(search).length > 0
    ? empty('No message matches', 'A value must match whole. History is kept only for its retention time.')
    : empty('No messages yet', 'Each message that the gateway receives appears here.');
}

function results(items) {
  const tracked = items.some(message => Object.keys(message.tracked).length > 0);
  return table('Messages',
    [['Correlation id', 'name'], 'Outcome', 'Received', 'Source', 'Type', 'Channels', ...tracked ? [['Tracked', 'text']] : []],
    items.map(message => [
      message.id,
      h('a', {href: messageLink(message.id), title: message.correlationId}, message.correlationId || message.id),
      outcome(message.outcome), at(message.receivedAt), message.source, message.types.join(', '), message.channels.join(', '),
      ...tracked ? [tags(message.tracked)] : []]));
}
