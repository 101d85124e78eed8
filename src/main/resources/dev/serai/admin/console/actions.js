// The record of what operators did.
import {get} from './api.js';
import {conditions} from './bulk.js';
import {h} from './dom.js';
import {at, capital, count, number} from './format.js';
import {live} from './live.js';
import {progress, stopButton} from './tray.js';
import {PAGE_SIZE, badge, empty, heading, letterLink, offsetOf, pager, table, tags, unseen} from './widgets.js';

export function actions({values, signal}) {
  const render = ({total, items}) => h('div.card', total === 0
    ? empty('No actions yet', 'Each replay, discard, edit, pause, resume and move is recorded here.')
    : [table('Actions', ['Started', 'Action', ['Of', 'text'], 'By', 'State', 'Letters', [unseen('Stop'), 'end']], items.map(row)),
      pager('actions', values, total)]);
  return [
    heading('Actions', 'Who did what, from the console, the command line or the API.'),
    live(signal, () => get('actions', {offset: offsetOf(values), limit: PAGE_SIZE}), render),
  ];
}

function row(action) {
  const running = action.state === 'running';
  return [
    action.id, at(action.startedAt), h('b', capital(action.kind)),
    [subject(action), [action.error, action.warning].map(text => text && h('p.alarm', text))], action.actor,
    action.failed ? badge('bad', `${number(action.failed)} failed`) : badge(running ? 'info' : action.state === 'finished' ? 'good' : 'plain', action.state),
    ['replay', 'discard', 'edit'].includes(action.kind) && [`${number(action.done)} of ${number(action.total)}`, running && progress(action)],
    running && stopButton(action),
  ];
}

function subject({kind, subject: chosen, done}) {
  if (kind === 'edit' && done > 0) {
    return h('a', {href: letterLink(chosen.ids[0])}, 'The original letter');
  }
  if (kind === 'move') {
    return tags({From: chosen.channel, To: chosen.toChannel});
  }
  const described = conditions(chosen);
  return described.length > 0 ? tags(Object.fromEntries(described))
    : chosen.ids ? count(chosen.ids.length + (chosen.moreIds ?? 0), 'chosen letter')
      : chosen.action ? tags({Action: chosen.action}) : 'All dead letters';
}
