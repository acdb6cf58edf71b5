'use strict';
// The view of the fleet, with the assets in the worst condition first.

const PAGE_ROWS = 100;
// The list shows metres to the millimetre, and any other unit to one decimal.
const DECIMALS_BY_UNIT = {m: 3};
const CONDITION_TONES = {outside_band: 'bad', no_reading: 'bad', alarm: 'warn', awaits_approval: 'attention', near_limit: 'neutral', sound: 'good'};
const conditionBadge = condition => h(Badge, {tone: CONDITION_TONES[condition]}, toTitle(condition));

// Shows where an asset's value lies in its band, which takes up the middle three fifths of the bar.
const BandGauge = ({asset}) => asset.in_band != null &&
  h('span', {class: 'gauge', role: 'img', 'aria-label': `${formatNumber(100 * asset.in_band)}% of the band`},
    h('b', {style: {left: `${Math.max(2, Math.min(98, 20 + 60 * asset.in_band))}%`}}));

function HandBack({view, openAction}) {
  const handBack = () => openAction({
    name: 'Hand the whole fleet back to local control', confirm: 'Hand back', danger: true, path: 'api/fleet/hand-back',
    text: `All ${plural(view.total, 'asset')} return to local control, and every approval and override ends. Open aFRR bids are withdrawn. Bids whose gate has closed will not be delivered.`});
  const resume = () => openAction({name: 'Resume', confirm: 'Resume', path: 'api/fleet/resume', text: 'Every asset returns to its mode.'});
  return [
    view.handed_back > 0 && h('button', {id: 'resume', onClick: resume}, 'Resume…'),
    view.handed_back < view.total && h('button', {id: 'hand-back', class: 'danger', onClick: handBack}, 'Hand back to local control…')];
}

function Fleet({status, openAction}) {
  const [search, setSearch] = useState('');
  const [offset, setOffset] = useState(0);
  const find = text => {
    setSearch(text);
    setOffset(0);
  };
  return h(ViewFrame, {view: useView('api/assets?' + new URLSearchParams({search, offset, limit: PAGE_ROWS}), status)}, view =>
    h(Panel, {wide: true, name: 'Fleet, worst first', tools: h('span', {class: 'tools'},
      h(HandBack, {view, openAction}), h(CsvButton, {path: 'api/assets.csv?' + new URLSearchParams({search}), name: 'assets'}))},
    h('div', {class: 'filters'},
      h('input', {id: 'search', type: 'search', value: search, placeholder: 'Search name, owner or mode ( / )', 'aria-label': 'Search the fleet', onInput: event => find(event.target.value)}),
      Object.entries(view.conditions).filter(([condition, count]) => count || search === toWords(condition)).map(([condition, count]) =>
        h('button', {key: condition, class: 'chip', 'aria-pressed': String(search === toWords(condition)), onClick: () => find(search === toWords(condition) ? '' : toWords(condition))},
          conditionBadge(condition), ' ', formatNumber(count)))),
    h(Table, {name: 'Assets', rows: view.assets, keyOf: row => row.id, empty: 'No asset matches.', rowClass: row => row.stale ? 'stale' : null, columns: [
      ['Asset', row => assetLink(row.id, row.name), 'name'], ['Condition', row => conditionBadge(row.condition)],
      ['In its band', row => h(BandGauge, {asset: row})], ['Reading', row => `${formatNumber(row.level_m, DECIMALS_BY_UNIT[row.unit] ?? 1)} ${row.unit}`, 'numeric'],
      ['Running', row => row.stale || row.pumps_running == null ? UNKNOWN : `${row.pumps_running} of ${row.pumps}`, 'numeric wide-only'], ['Power, kW', row => formatNumber(row.power_kw), 'numeric wide-only'],
      ['Steered by', row => toWords(row.steered_by), 'wide-only'], ['Mode', row => row.mode, 'wide-only'], ['Owner', row => row.owner, 'name wide-only'],
      ['Read at', row => formatTime(row.read_at, row.stale ? 'stamp' : 'clock'), 'numeric wide-only']]}),
    (view.matching > PAGE_ROWS || offset > 0) && h('p', {class: 'tools'},
      h('button', {disabled: !offset, onClick: () => setOffset(offset - PAGE_ROWS)}, 'Previous'),
      `${formatNumber(offset + 1)} to ${formatNumber(offset + view.assets.length)} of ${formatNumber(view.matching)}`,
      h('button', {disabled: offset + PAGE_ROWS >= view.matching, onClick: () => setOffset(offset + PAGE_ROWS)}, 'Next'))));
}
