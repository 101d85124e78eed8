// Moves what a channel holds to another, after asking which.
import {path, post} from './api.js';
import {confirm} from './dialog.js';
import {announce, h} from './dom.js';
import {count} from './format.js';
import {refresh} from './live.js';
import {button, field} from './widgets.js';

export const held = channel => channel.waiting + channel.scheduled;

/** Nothing for a channel that is empty, is being moved, or flows. */
export function moveButton(from, channels) {
  return held(from) > 0 && !from.movingTo && (from.unread || from.paused)
    && button('Move', () => ask(from, channels), {class: 'small', 'data-key': 'move', 'aria-label': `Move ${from.name}`});
}

async function ask(from, channels) {
  const target = h('select', {id: 'move-to', required: true}, h('option', {value: ''}, 'Choose a channel'),
    channels.filter(each => each.name !== from.name)
      .map(({name, unread}) => h('option', {value: name}, name, unread && ' (no route reads it)')));
  const move = await confirm({
    title: `Move ${count(held(from), 'message')} out of ${from.name}?`,
    content: [
      h('p', 'They keep their ids, headers, order and delays, and go to the route of the channel that you choose.'),
      field('To the channel', target),
    ],
    verb: 'Move',
    act: () => post(path`channels/${from.name}/move`, {to: target.value}),
  });
  if (move) {
    announce(`${move.from} is being moved to ${move.to}.`);
    refresh();
  }
}
