'use strict';
// The trading view: the running quarter-hour, the day, the gate closures and the open orders.

const PRICE_BASES = {
  balance_delta: 'estimated from the balance delta',
  forecast: 'forecast; no balance delta yet',
  day_ahead: 'day-ahead; no balance delta yet',
  none: 'no price is known',
};
const REGULATION_STATES = {'-1': 'down', 0: 'none', 1: 'up', 2: 'both ways'};

function RunningQuarter({running, now}) {
  const side = Math.abs(running.deviation_mwh) < 0.0005 ? 'in balance' : running.deviation_mwh < 0 ? '▼ short' : '▲ long';
  const end = (secondsOf(running.start) + 900) * 1000;
  const afrr = Math.abs(running.afrr_mwh) >= 0.0005 ? `, after ${formatNumber(Math.abs(running.afrr_mwh), 3)} MWh of aFRR` : '';
  const state = running.regulation_state == null ? '' : `; regulating ${REGULATION_STATES[running.regulation_state]}, dual pricing ${formatNumber(100 * running.dual_chance)}% likely`;
  return h(Panel, {wide: true, name: `This quarter-hour, ${formatTime(running.start)} to ${formatTime(end)}`, tools: h('span', {class: 'note'}, formatDuration(end / 1000 - secondsOf(now)) + ' left')},
    h('dl', {class: 'tiles'},
      h(Tile, {id: 'position', name: 'Position', value: formatNumber(running.position_mwh, 3), unit: 'MWh', note: `day-ahead ${formatNumber(running.day_ahead_eur_mwh, 2)} EUR/MWh`}),
      h(Tile, {id: 'metered', name: 'Metered so far', value: formatNumber(running.metered_mwh, 3), unit: 'MWh', note: `heading for ${formatNumber(running.projected_mwh, 3)} MWh`}),
      h(Tile, {id: 'deviation', name: 'Projected deviation', value: formatNumber(running.deviation_mwh, 3, true), unit: 'MWh', note: side + afrr}),
      h(Tile, {id: 'imbalance', name: 'Imbalance price', value: formatNumber(running.imbalance_eur_mwh, 2), unit: 'EUR/MWh', note: PRICE_BASES[running.price_basis] + state}),
      h(Tile, {id: 'risk', name: 'At risk', value: formatNumber(running.at_risk_eur == null ? null : Math.max(0, running.at_risk_eur), 2), unit: 'EUR',
        note: running.at_risk_eur <= -0.005 ? `gains ${formatNumber(-running.at_risk_eur, 2)} EUR on day-ahead` : 'lost against day-ahead'})),
    running.unmetered > 0 && h('p', null, h(Badge, {tone: 'warn'}, `${plural(running.unmetered, 'asset')} without a reading.`), '  Each is assumed to use what was bought for it.'));
}

const formatRange = (first, last, decimals) => first === last ? formatNumber(first, decimals) : `${formatNumber(first, decimals)} to ${formatNumber(last, decimals)}`;

function TradingDay({view, now, csv, tools}) {
  const chart = {rows: view.quarters, timeOf: row => row.start, now};
  return h(Panel, {name: `The day, ${formatTime(view.quarters[0].start, 'day')}`, tools: h('span', {class: 'tools'}, tools, h(CsvButton, {path: csv, name: 'trading-' + view.day}))},
    h(Chart, {...chart, name: 'Deviation for each quarter-hour (long is up)', unit: 'MWh', decimals: 3, fromZero: true, height: 140,
      lines: [{name: 'Deviation', value: row => row.deviation_mwh, colour: 'primary', shape: 'bars'}]}),
    h(Chart, {...chart, name: 'Prices', unit: 'EUR/MWh', decimals: 2, lines: [
      {name: 'Day-ahead', value: row => row.day_ahead_eur_mwh, colour: 'text', shape: 'steps'},
      {name: 'Intraday', value: row => row.intraday_eur_mwh, colour: 'tertiary', shape: 'dots', optional: true},
      {name: 'Shortage', value: row => row.shortage_eur_mwh, colour: 'secondary', shape: 'steps', width: 1.25},
      {name: 'Surplus', value: row => row.surplus_eur_mwh, colour: 'primary', shape: 'steps', dash: [4, 3]}]}),
    h(Chart, {...chart, name: 'Energy for each quarter-hour', unit: 'MWh', decimals: 3, fromZero: true, height: 140, lines: [
      {name: 'Metered', value: row => row.metered_mwh, colour: 'primary', shape: 'steps', filled: true, width: 1},
      {name: 'Position', value: row => row.position_mwh, colour: 'text', shape: 'steps', dash: [4, 3]}]}));
}

function Trading({status}) {
  const [pool, setPool] = useState('');
  const [shift, setShift] = useState('0');
  const today = new Date(status.now).toLocaleDateString('sv', {timeZone: status.zone});
  const day = new Date(Date.parse(today) + shift * 864e5).toISOString().slice(0, 10);
  const query = new URLSearchParams({day, ...(pool && {pool})});
  const tools = [
    status.pools.length > 1 && h(Select, {name: 'Pool', value: pool, onChange: setPool, options: [['', 'all'], ...status.pools.map(id => [id, id])]}),
    h(Select, {name: 'Day', value: shift, onChange: setShift, options: [['-1', 'yesterday'], ['0', 'today'], ['1', 'tomorrow']]})];
  return h(ViewFrame, {view: useView('api/trading?' + query, status)}, view => [
    h(RunningQuarter, {running: view.running, now: status.now}),
    h(TradingDay, {view, now: status.now, csv: 'api/trading.csv?' + query, tools}),
    h('div', {class: 'side'},
      h(Panel, {name: 'Gate closures'}, h(Table, {name: 'Gate closures', rows: view.closures, keyOf: row => row.market, columns: [
        ['Market', row => toTitle(row.market)], ['For', row => formatTime(row.delivery, row.market === 'day_ahead' ? 'stamp' : 'clock')], ['Closes', row => formatTime(row.at, row.market === 'day_ahead' ? 'stamp' : 'clock')],
        ['In', row => h('b', null, formatDuration(secondsOf(row.at) - secondsOf(status.now))), 'numeric']]})),
      h(Panel, {name: 'Cash for the day'},
        h(Table, {name: 'Cash', rows: Object.entries(view.cash_eur), keyOf: row => row[0], rowClass: row => row[0] === 'total' ? 'total' : null,
          columns: [['Market', row => toTitle(row[0])], ['Received, EUR', row => formatNumber(row[1], 2, true), 'numeric']]}),
        h('p', {class: 'note'}, `${plural(view.closed, 'quarter-hour')} closed: ${view.settled} settled, ${view.closed - view.settled} estimated.`)),
      h(Panel, {name: 'Open orders'}, h(Table, {name: 'Open orders', tall: true, rows: view.open_orders, keyOf: row => row.id, empty: 'No order is open.', columns: [
        ['Delivery', row => formatTime(row.start, 'stamp')], ['Market', row => toWords(row.market) + (status.pools.length > 1 ? ', ' + row.pool : '')],
        ['Buy, MW', row => formatRange(row.least_mw, row.most_mw, 1), 'numeric'], ['Limit, EUR/MWh', row => formatRange(row.highest_eur_mwh, row.lowest_eur_mwh, 0), 'numeric']]})))]);
}
