'use strict';
// The fleet, worst first.

const PAGE_ROWS = 100;
const TONES = {outside_band: 'bad', no_reading: 'bad', alarm: 'warn', awaits_approval: 'ask', near_limit: 'calm', sound: 'good'};
const conditionBadge = condition => h(Badge, {tone: TONES[condition]}, title(condition));

// The middle three fifths are the band.
const BandGauge = ({asset}) => asset.in_band != null &&
  h('span', {class: 'gauge', role: 'img', 'aria-label': `${figure(100 * asset.in_band)}% of the band`},
    h('b', {style: {left: `${Math.max(2, Math.min(98, 20 + 60 * asset.in_band))}%`}}));

function HandBack({view, act}) {
  const hand = () => act({
    name: 'Hand the whole fleet back to local control', confirm: 'Hand back', grave: true, path: 'api/fleet/hand-back',
    text: `All ${plural(view.total, 'asset')} return to their own start and stop levels, and approvals and overrides end. Open aFRR bids are withdrawn; closed ones will not be delivered.`});
  const resume = () => act({name: 'Resume', confirm: 'Resume', path: 'api/fleet/resume', text: 'Every asset returns to its mode.'});
  return [
    view.handed_back > 0 && h('button', {id: 'resume', onClick: resume}, 'Resume…'),
    view.handed_back < view.total && h('button', {id: 'hand-back', class: 'grave', onClick: hand}, 'Hand back to local control…')];
}

function Fleet({status, act}) {
  const [search, setSearch] = useState('');
  const [offset, setOffset] = useState(0);
  const find = text => {
    setSearch(text);
    setOffset(0);
  };
  return h(Loaded, {view: useView('api/assets?' + new URLSearchParams({search, offset, limit: PAGE_ROWS}), status)}, view =>
    h(Panel, {wide: true, name: 'Fleet, worst first', tools: h('span', {class: 'tools'},
      h(HandBack, {view, act}), h(CsvButton, {path: 'api/assets.csv?' + new URLSearchParams({search}), name: 'assets'}))},
    h('div', {class: 'filters'},
      h('input', {id: 'search', type: 'search', value: search, placeholder: 'Search name, owner or mode ( / )', 'aria-label': 'Search the fleet', onInput: event => find(event.target.value)}),
      Object.entries(view.conditions).filter(([condition, count]) => count || search === words(condition)).map(([condition, count]) =>
        h('button', {key: condition, class: 'chip', 'aria-pressed': String(search === words(condition)), onClick: () => find(search === words(condition) ? '' : words(condition))},
          conditionBadge(condition), ' ', figure(count)))),
    h(Table, {name: 'Assets', rows: view.assets, keyOf: row => row.id, empty: 'No asset matches.', rowClass: row => row.stale ? 'old' : null, columns: [
      ['Asset', row => assetLink(row.id, row.name), 'name'], ['Condition', row => conditionBadge(row.condition)],
      ['In its band', row => h(BandGauge, {asset: row})], ['Level', row => `${figure(row.level_m, row.unit === 'm' ? 3 : 1)} ${row.unit}`, 'n'],
      ['Pumps', row => row.stale || row.pumps_running == null ? UNKNOWN : `${row.pumps_running} of ${row.pumps}`, 'n extra'], ['Power, kW', row => figure(row.power_kw), 'n extra'],
      ['Steered by', row => words(row.steered_by), 'extra'], ['Mode', row => row.mode, 'extra'], ['Owner', row => row.owner, 'name extra'],
      ['Read', row => local(row.read_at, row.stale ? 'stamp' : 'clock'), 'n extra']]}),
    (view.matching > PAGE_ROWS || offset > 0) && h('p', {class: 'tools'},
      h('button', {disabled: !offset, onClick: () => setOffset(offset - PAGE_ROWS)}, 'Previous'),
      `${figure(offset + 1)} to ${figure(offset + view.assets.length)} of ${figure(view.matching)}`,
      h('button', {disabled: offset + PAGE_ROWS >= view.matching, onClick: () => setOffset(offset + PAGE_ROWS)}, 'Next'))));
}
