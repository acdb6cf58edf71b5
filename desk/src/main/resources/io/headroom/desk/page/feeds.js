'use strict';
// The view of the external feeds, with the age of their data.

const feedState = feed => feed.stale ? h(Badge, {tone: 'bad'}, 'Stale') : feed.problem ? h(Badge, {tone: 'warn'}, 'Problem') : h(Badge, {tone: 'good'}, 'Sound');

function Feeds({status}) {
  return h(ViewFrame, {view: useView('api/feeds', status)}, view =>
    h(Panel, {wide: true, name: 'Feeds'},
      h(Table, {name: 'Feeds', rows: view.feeds, keyOf: feed => feed.id, empty: 'No feed has reported. A demo runs no feeds.', columns: [
        ['Feed', feed => feed.id.split(/(?<=[/.])/).flatMap(part => [part, h('wbr')]), 'wraps'], ['State', feedState], ['Last received', feed => feed.age_s == null ? 'never' : formatDuration(feed.age_s) + ' ago', 'numeric'],
        ['Data until', feed => formatTime(feed.data_until, 'stamp'), 'wide-only'], ['Problem', feed => feed.problem, 'prose']]})));
}
