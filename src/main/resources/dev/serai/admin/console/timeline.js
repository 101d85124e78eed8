// One message's way through the gateway.
import {get, path} from './api.js';
import {h} from './dom.js';
import {at, count, duration, local, size} from './format.js';
import {live} from './live.js';
import {badge, card, facts, heading, layers, letterLink, link, messageLink, outcome, tags} from './widgets.js';

const MOST_STEPS = 1000;
const KINDS = {
  'received': ['info', 'Received into'],
  'refused': ['bad', 'Refused'],
  'queued': ['plain', 'Stored in'],
  'waiting': ['info', 'Waiting in a group for'],
  'completed': ['good', 'Completed in'],
  'retrying': ['warn', 'Failed in'],
  'dead-lettered': ['bad', 'Dead-lettered in'],
  'replayed': ['info', 'Replayed to'],
  'discarded': ['plain', 'Discarded from'],
};

export function timeline({id, signal}) {
  return [
    heading('Message', h('a', {href: link('messages')}, '← All messages')),
    live(signal, () => get(path`messages/${id}`), render),
  ];
}

function render(message) {
  const documents = [...new Set(message.steps.map(each => unedited(each.documentId)))].filter(id => id !== message.id);
  const shown = message.steps.slice(-MOST_STEPS);
  return h('div.columns.aside',
    card('Timeline', outcome(message.outcome),
      shown.length < message.steps.length && h('p.note', `These are the last of ${count(message.steps.length, 'step')}.`),
      h('ol.timeline', shown.map(each => step(each, message, documents)))),
    h('div.stack',
      message.deadLetters.length > 0 && card('Dead letters', null, h('ul.padded.stack', message.deadLetters.map(letter =>
        h('li', {'data-key': letter.id}, h('a', {href: letterLink(letter.id)}, h('b', letter.reason), ' in ', letter.channel))))),
      card('Facts', null, facts([
        ['Correlation id', h('a', {href: link('messages', {q: message.correlationId})}, message.correlationId)],
        ['Message id', h('code', message.id)], ['Source', message.source], ['Received', at(message.receivedAt)],
        ['Size', message.size !== null && size(message.size)], ['Type', message.types.join(', ')],
        ['Tracked', Object.keys(message.tracked).length > 0 && tags(message.tracked)]]))));
}

/** An edit gives a document a new id, but to a reader it is the same one. */
function unedited(documentId) {
  return documentId.replace(/(-e[0-9a-f]{8})+$/, '');
}

function step({kind, at: time, channel, attempt, documentId, facts: known}, message, documents) {
  const [tone, words] = KINDS[kind] ?? ['plain', kind];
  const {reason, detail, waitMillis, layers: peeled, edited, group, movedFrom, movedTo, actor, source, type, fileName, size: bytes} = known;
  const place = documents.indexOf(unedited(documentId)) + 1;
  const notes = [
    documents.length > 1 && place > 0 && `document ${place}`,
    (attempt > 1 || (attempt === 1 && reason)) && `attempt ${attempt}`,
    waitMillis && `next try in ${duration(Number(waitMillis))}`,
    movedFrom && `moved from ${movedFrom}`, movedTo && `moved to ${movedTo}`,
    source && `from ${source}`, actor && `by ${actor}`, fileName, type, bytes && size(Number(bytes)),
  ].filter(Boolean);
  return h('li', {'data-tone': tone, 'data-key': `${time} ${kind} ${channel} ${documentId}`},
    h('time', {datetime: time, title: time}, local(time).slice(11), h('small', `+${duration(Date.parse(time) - Date.parse(message.receivedAt))}`)),
    h('div',
      h('p', h('b', edited ? 'Edited and replayed to' : words, ' ', channel), ' ', reason && badge(tone, reason)),
      notes.length > 0 && h('p.muted', notes.join(' · ')),
      peeled && layers(peeled.split(/\s*,\s*/)),
      detail && h('pre.detail', detail),
      group && h('p', h('a', {href: messageLink(group)}, 'The group, once it is complete')),
      edited && h('p', h('a', {href: letterLink(edited)}, 'The original letter'))));
}
