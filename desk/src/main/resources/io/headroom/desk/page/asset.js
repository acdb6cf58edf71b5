'use strict';
// One asset: what it does and why, and what an operator can do about it.

const MODES = [['shadow', 'shadow: only plan'], ['advisory', 'advisory: an operator approves'], ['auto', 'auto: steer and bid']];

function AssetCharts({view, now}) {
  const chart = {rows: view.steps, now, height: 120};
  const outerLevels = view.steps.map(row => row.expected_outer_level_m).filter(level => level != null);
  return h(Panel, {name: 'The last day, and the plan', tools: h(CsvButton, {path: `api/assets/${view.asset.id}/steps.csv`, name: view.asset.id})},
    h(Chart, {...chart, name: 'Level', unit: 'm', decimals: 3, height: 210, lines: [
      {name: 'Measured', of: row => row.level_m, colour: 'first', width: 2.25},
      {name: 'Planned', of: row => row.planned_level_m, colour: 'first', dash: [5, 4]},
      {name: 'Top of band', of: row => row.high_m, colour: 'bad', shape: 'steps', width: 1},
      {name: 'Bottom', of: row => row.low_m, colour: 'faint', shape: 'steps', width: 1}]}),
    h(Chart, {...chart, name: 'Power', unit: 'kW', fromZero: true, lines: [
      {name: 'Metered', of: row => row.power_kw, colour: 'second', shape: 'steps', filled: true, width: 1},
      {name: 'Planned', of: row => row.planned_power_kw, colour: 'second', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    h(Chart, {...chart, name: 'Running', unit: 'pumps', fromZero: true, whole: true, height: 95, lines: [
      {name: 'Read', of: row => row.pumps_running, colour: 'second', shape: 'steps', filled: true, width: 1},
      {name: 'Planned', of: row => row.planned_pumps, colour: 'second', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    h(Chart, {...chart, name: 'Day-ahead price', unit: 'EUR/MWh', decimals: 2, lines: [
      {name: 'Published', of: row => row.price_eur_mwh, colour: 'text', shape: 'steps', width: 1.25},
      {name: 'Forecast', of: row => row.forecast_eur_mwh, colour: 'text', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    h(Chart, {...chart, name: 'Inflow', unit: 'm³/s', decimals: 2, fromZero: true, lines: [{name: 'Expected', of: row => row.inflow_m3s, colour: 'third', dash: [4, 3]}]}),
    new Set(outerLevels).size === 1 ? h('p', {class: 'note'}, `The outer level is fixed, at ${figure(outerLevels[0], 2)} m.`)
      : h(Chart, {...chart, name: 'Tide', unit: 'm', decimals: 2, lines: [
        {name: 'Measured', of: row => row.outer_level_m, colour: 'third'},
        {name: 'Forecast', of: row => row.expected_outer_level_m, colour: 'third', dash: [4, 3]}]}));
}

function PlanPanel({view, path, act}) {
  const {plan, approval} = view;
  if (!plan) return h(Panel, {name: 'Plan'}, h('p', {class: 'empty'}, 'There is no plan yet.'));
  const summary = `Made ${local(plan.time, 'stamp')}, until ${local(plan.until, 'stamp')}: ${figure(plan.energy_mwh, 2)} MWh for ${figure(plan.cost_eur)} EUR, and a level of ${figure(plan.highest_level_m, 3)} m at most.`;
  const approve = () => act({name: 'Approve this plan', confirm: 'Approve', path: path + '/approve', text: summary,
    fields: [{key: 'hours', name: 'Follow it for, hours', value: 6, min: 0.25, max: 250}], body: form => ({sequence: plan.sequence, hours: Number(form.hours)})});
  const reject = (sequence, name, text) => () => act({name, confirm: name, path: path + '/reject', text, body: () => ({sequence})});
  return h(Panel, {name: 'Plan', tools: plan.verdict !== 'not_needed' &&
      h(Badge, {tone: {open: 'ask', approved: 'good', rejected: 'calm'}[plan.verdict]}, plan.verdict === 'open' ? 'Awaits approval' : title(plan.verdict))},
  h('p', null, summary),
  plan.shortfall_m3 > 0 && h('p', null, h(Badge, {tone: 'bad'}, `Inflow will pass capacity, by up to ${figure(plan.shortfall_m3)} m³.`)),
  approval && h('p', null, `${approval.by} approved ${plan.verdict === 'approved' ? 'it' : 'an earlier plan'} until ${local(approval.until, 'stamp')}.`),
  h('p', {class: 'tools'},
    plan.verdict !== 'not_needed' && h('button', {id: 'approve', class: 'main', onClick: approve}, 'Approve…'),
    plan.verdict === 'open' && h('button', {id: 'reject', onClick: reject(plan.sequence, 'Reject', summary)}, 'Reject…'),
    approval && h('button', {onClick: reject(approval.plan_sequence, 'Withdraw approval', 'The plant returns to its own start and stop levels.')}, 'Withdraw approval…')));
}

function overrideForm(view, path) {
  const commandable = view.asset.mode !== 'shadow';
  const byHand = form => form.control === 'pumps';
  return {
    name: 'Override ' + view.asset.name, confirm: 'Override', path: path + '/override',
    text: 'It leaves the pool meanwhile. Pumps set by hand go back to local control if the level would leave its band. This is no lock-out.',
    fields: [
      {key: 'minutes', name: 'For, minutes', value: 60, min: 1, max: 1440},
      {key: 'control', name: 'Pumps', value: 'local', options: [['local', 'on its own start and stop levels'], ...(commandable ? [['pumps', 'set by hand']] : [])]},
      ...view.pumps.map(pump => ({key: 'pump ' + pump.id, name: 'Pump ' + pump.id, when: byHand, value: pump.out_of_service ? 'off' : pump.mode ?? 'off',
        options: ['off', ...(pump.out_of_service ? [] : pump.modes)].map(mode => [mode, mode])})),
      ...(view.has_gate ? [{key: 'gate', name: 'Gate, m³/s (empty: as planned)', when: byHand, value: '', min: 0, optional: true}] : [])],
    body: form => ({minutes: Number(form.minutes), ...(byHand(form) && {
      pumps: Object.fromEntries(view.pumps.map(pump => [pump.id, form['pump ' + pump.id]])), ...(form.gate && {gate_m3s: Number(form.gate)})})}),
  };
}

function ControlPanel({view, path, act}) {
  const setMode = () => act({name: 'Set the mode of ' + view.asset.name, confirm: 'Set mode', path: path + '/mode',
    fields: [{key: 'mode', name: 'Mode', value: view.set_mode, options: MODES}], body: form => ({mode: form.mode})});
  const endOverride = () => act({name: 'End the override', confirm: 'End override', path: path + '/override/end', text: 'The asset returns to its mode.'});
  const service = pump => () => act({
    name: `${pump.out_of_service ? 'Put pump ' + pump.id + ' back in' : 'Take pump ' + pump.id + ' out of'} service`, confirm: pump.out_of_service ? 'Put back' : 'Take out',
    text: pump.out_of_service ? 'Plans may use it again.' : 'Plans and commands will not use it. The plant\'s own control still can, so this is no lock-out.',
    path: `${path}/pumps/${encodeURIComponent(pump.id)}/service`, body: () => ({out_of_service: !pump.out_of_service})});
  const state = pump => pump.out_of_service ? h(Badge, {tone: 'warn'}, 'Out of service') : !pump.available ? h(Badge, {tone: 'bad'}, 'Tripped')
    : pump.mode == null ? UNKNOWN : h(Badge, {tone: pump.mode === 'off' ? 'calm' : 'good'}, pump.mode);
  return h(Panel, {name: 'Control'},
    view.override && h('p', null, h(Badge, {tone: 'warn'}, `Overridden until ${local(view.override.until, 'stamp')}`)),
    h('p', {class: 'tools'},
      h('button', {id: 'mode', onClick: setMode}, `Mode: ${view.set_mode}…`),
      h('button', {id: 'override', onClick: () => act(overrideForm(view, path))}, 'Override…'),
      view.override && h('button', {onClick: endOverride}, 'End override…')),
    h(Table, {name: 'Pumps', rows: view.pumps, keyOf: pump => pump.id, columns: [
      ['Pump', pump => pump.id], ['Read', state], ['Told', pump => pump.commanded ?? UNKNOWN], ['Since', pump => local(pump.since, 'stamp'), 'extra'],
      ['Service', pump => h('button', {onClick: service(pump), 'aria-label': `${pump.out_of_service ? 'Put back' : 'Take out'} pump ${pump.id}`}, pump.out_of_service ? 'Put back…' : 'Take out…'), 'n']]}));
}

function Asset({status, id, act}) {
  const path = 'api/assets/' + encodeURIComponent(id);
  return h(Loaded, {view: useView(path, status)}, view => {
    const {asset} = view;
    const tone = asset.stale ? 'old' : null;
    return [
      h(Panel, {wide: true, name: asset.name, tools: h('span', {class: 'tools'}, h('span', {class: 'note'}, `${asset.owner}, pool ${asset.pool}`), conditionBadge(asset.condition))},
        h('p', {id: 'why'}, view.why),
        h('dl', {class: 'tiles'},
          h(Tile, {id: 'level', tone, name: 'Level', value: figure(asset.level_m, 3), unit: 'm', note: [h(BandGauge, {asset}), ` band ${figure(asset.low_m, 2)} to ${figure(asset.high_m, 2)} m`]}),
          h(Tile, {tone, name: 'Power', value: figure(asset.power_kw), unit: 'kW', note: asset.read_at ? `read ${span(secondsOf(status.now) - secondsOf(asset.read_at))} ago` : 'never read'}),
          view.has_gate && h(Tile, {tone, name: 'Gate', value: figure(view.gate_m3s), unit: 'm³/s'}),
          h(Tile, {id: 'steering', name: 'Steered by', value: words(asset.steered_by), note: view.handed_back ? 'handed back' : `${asset.mode} mode`}))),
      h('div', {class: 'side first'},
        view.alarms.length > 0 && h(Panel, {name: 'Alarms'}, h(AlarmList, {alarms: view.alarms, act})),
        h(PlanPanel, {view, path, act}),
        h(ControlPanel, {view, path, act})),
      h(AssetCharts, {view, now: status.now})];
  });
}
