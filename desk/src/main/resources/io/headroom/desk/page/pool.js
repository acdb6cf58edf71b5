'use strict';
// The view of one pool: its aFRR activation, its bids and its flexibility.

// The bar shows the power that the members can shift, and the mark shows the power that is bid.
function FlexCell({kw, bidKw, scaleKw}) {
  return h('div', {class: 'flex'},
    h('span', {class: 'meter', 'aria-hidden': 'true'},
      h('i', {style: {width: `${100 * kw / scaleKw}%`}}), bidKw > 0 && h('b', {style: {left: `${100 * bidKw / scaleKw}%`}})),
    h('span', null, formatNumber(kw)));
}

function bidText(kw, eurMwh, freeKw, isRunning) {
  if (!kw) return UNKNOWN;
  const text = `${formatNumber(kw)} kW from ${formatNumber(eurMwh, 2)}`;
  return freeKw != null && freeKw < kw && !isRunning ? h(Badge, {tone: 'warn'}, text + ', short') : text;
}

function Flexibility({flex}) {
  const scaleKw = Math.max(1, ...flex.flatMap(row => [row.up_kw, row.down_kw, row.bid_up_kw, row.bid_down_kw]));
  return h(Panel, {wide: true, name: 'Flexibility against bids'},
    h(Table, {name: 'Flexibility', rows: flex, keyOf: row => row.start, columns: [
      ['Quarter-hour', row => `${formatTime(row.start)} ${row === flex[0] ? 'running' : row.closed ? 'closed' : 'open'}`, 'wraps'],
      ['Plan, kW', row => formatNumber(row.planned_kw), 'numeric wide-only'],
      ['▲ Can use less, kW', row => h(FlexCell, {kw: row.up_kw, bidKw: row.bid_up_kw, scaleKw})],
      ['Bid up, EUR/MWh', row => bidText(row.bid_up_kw, row.up_eur_mwh, row.up_kw, row === flex[0]), 'wraps'],
      ['▼ Can use more, kW', row => h(FlexCell, {kw: row.down_kw, bidKw: row.bid_down_kw, scaleKw})],
      ['Bid down, EUR/MWh', row => bidText(row.bid_down_kw, row.down_eur_mwh, row.down_kw, row === flex[0]), 'wraps']]}),
    h('p', {class: 'note'}, 'A bar shows the power that the pool can reach within the ramp time and hold for a quarter-hour, before the reserve is deducted. A mark shows the bid.'));
}

function Activation({view, tools}) {
  const setpointKw = view.setpoint_kw;
  const share = setpointKw && view.delivered_kw != null ? 100 * view.delivered_kw / setpointKw : null;
  return h(Panel, {wide: true, name: `Pool ${view.id}`, tools},
    h('dl', {class: 'tiles'},
      h(Tile, {id: 'setpoint', name: 'Setpoint', value: formatNumber(setpointKw, 0, true), unit: 'kW', tone: setpointKw ? 'active' : null,
        note: setpointKw ? `${direction(setpointKw)}, on a bid at ${formatNumber(view.bid_eur_mwh, 2)} EUR/MWh` : setpointKw == null ? 'not known' : 'no activation'}),
      h(Tile, {id: 'delivered', name: 'Delivered', value: formatNumber(view.delivered_kw, 0, true), unit: 'kW',
        note: share == null ? (setpointKw ? 'not measured yet' : '') : `${formatNumber(share)}% of the setpoint, at ${formatTime(view.delivered_at, 'seconds')}`}),
      h(Tile, {name: 'Baseline', value: formatNumber(view.baseline_kw), unit: 'kW', note: 'use without aFRR'}),
      h(Tile, {name: 'Under command', value: formatNumber(view.steered), unit: `of ${formatNumber(view.members)}`, note: `${formatNumber(view.delivering)} delivering`})));
}

function Pool({status, id = status.pools[0]}) {
  const tools = status.pools.length > 1 &&
    h(Select, {name: 'Pool', value: id, onChange: next => { location.hash = '#/pools/' + next; }, options: status.pools.map(each => [each, each])});
  return h(ViewFrame, {view: useView('api/pools/' + encodeURIComponent(id), status)}, view => [
    h(Activation, {view, tools}),
    h(Flexibility, {flex: view.flex}),
    h(Panel, {name: 'The last hour'}, h(Chart, {name: 'Setpoint and delivery (using less is up)', unit: 'kW', rows: view.recent, now: status.now, fromZero: true, emptyRange: [-1000, 1000], height: 260, lines: [
      {name: 'Setpoint', value: row => row.setpoint_kw, colour: 'text', shape: 'steps', filled: true},
      {name: 'Delivered', value: row => row.delivered_kw, colour: 'secondary', shape: 'dots'}]})),
    h(Panel, {name: 'Who delivers'},
      h(Table, {name: 'Who delivers', tall: true, rows: view.shares, keyOf: row => row.id, empty: 'No asset is delivering, because there is no activation.', columns: [
        ['Asset', row => assetLink(row.id, row.name)], ['Share, kW', row => formatNumber(row.share_kw, 0, true), 'numeric'],
        ['Commanded, kW', row => formatNumber(row.commanded_kw), 'numeric'], ['Measured, kW', row => formatNumber(row.measured_kw), 'numeric']]}),
      view.delivering > view.shares.length && h('p', {class: 'note'}, `The largest ${view.shares.length} of ${formatNumber(view.delivering)}.`))]);
}
