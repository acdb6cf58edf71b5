'use strict';
// The outside feeds, and how old each is.

const feedState = feed => feed.stale ? h(Badge, {tone: 'bad'}, 'Stale') : feed.problem ? h(Badge, {tone: 'warn'}, 'Trouble') : h(Badge, {tone: 'good'}, 'Sound');

function Feeds({status}) {
  return h(Loaded, {view: useView('api/feeds', status)}, view =>
    h(Panel, {wide: true, name: 'Feeds'},
      h(Table, {name: 'Feeds', rows: view.feeds, keyOf: feed => feed.id, empty: 'No feed has reported. A demo has none.', columns: [
        ['Feed', feed => feed.id.split(/(?<=[/.])/).flatMap(part => [part, h('wbr')]), 'wraps'], ['State', feedState], ['Last data came', feed => feed.age_s == null ? 'never' : span(feed.age_s) + ' ago', 'n'],
        ['It reaches until', feed => local(feed.data_until, 'stamp'), 'extra'], ['Problem', feed => feed.problem, 'prose']]})));
}
