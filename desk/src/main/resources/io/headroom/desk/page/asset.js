'use strict';
// The view of one asset: what it is doing and why, and the actions that an operator can take.

const MODES = [['shadow', 'shadow: only plan'], ['advisory', 'advisory: an operator approves'], ['auto', 'auto: steer and bid']];

// The symbol of each unit that a readout's name may end in. Any other ending is shown as it is.
const UNITS = {m3: 'm³', m3s: 'm³/s', kw: 'kW', kwh: 'kWh', mw: 'MW', mwh: 'MWh', c: '°C'};

// The API calls the actuators of every kind of plant "pumps", and its gauge's value "level_m". The texts on the page use
// the kind's own nouns, from view.words, and the unit of its gauge.
const actuatorName = (view, actuator) => actuator.id === view.words.driver ? toTitle(actuator.id) : `${toTitle(view.words.driver)} ${actuator.id}`;

function AssetCharts({view, now}) {
  const chart = {rows: view.steps, now, height: 120};
  const takesPower = view.pumps.length > 0;
  const has = key => view.steps.some(row => row[key] != null);
  const outerLevels = view.steps.map(row => row.expected_outer_level_m).filter(level => level != null);
  return h(Panel, {name: 'The last day, and the plan', tools: h(CsvButton, {path: `api/assets/${view.asset.id}/steps.csv`, name: view.asset.id})},
    h(Chart, {...chart, name: toTitle(view.words.gauge), unit: view.asset.unit, decimals: view.words.decimals, height: 210, lines: [
      {name: 'Measured', value: row => row.level_m, colour: 'primary', width: 2.25},
      {name: 'Planned', value: row => row.planned_level_m, colour: 'primary', dash: [5, 4]},
      {name: 'Top of band', value: row => row.high_m, colour: 'bad', shape: 'steps', width: 1},
      {name: 'Bottom of band', value: row => row.low_m, colour: 'muted', shape: 'steps', width: 1}]}),
    view.has_gate && h(Chart, {...chart, name: 'Gate', unit: 'm³/s', fromZero: true, lines: [
      {name: 'Measured', value: row => row.gate_m3s, colour: 'secondary', shape: 'steps', filled: true, width: 1},
      {name: 'Planned', value: row => row.planned_gate_m3s, colour: 'secondary', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    takesPower && h(Chart, {...chart, name: 'Power', unit: 'kW', fromZero: true, lines: [
      {name: 'Metered', value: row => row.power_kw, colour: 'secondary', shape: 'steps', filled: true, width: 1},
      {name: 'Planned', value: row => row.planned_power_kw, colour: 'secondary', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    takesPower && h(Chart, {...chart, name: 'Running', unit: view.words.driver + 's', fromZero: true, integerTicks: true, height: 95, lines: [
      {name: 'Measured', value: row => row.pumps_running, colour: 'secondary', shape: 'steps', filled: true, width: 1},
      {name: 'Planned', value: row => row.planned_pumps, colour: 'secondary', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    takesPower && h(Chart, {...chart, name: 'Day-ahead price', unit: 'EUR/MWh', decimals: 2, lines: [
      {name: 'Published', value: row => row.price_eur_mwh, colour: 'text', shape: 'steps', width: 1.25},
      {name: 'Forecast', value: row => row.forecast_eur_mwh, colour: 'text', shape: 'steps', dash: [4, 3], width: 1.25}]}),
    has('draw_kw') && h(Chart, {...chart, name: 'Draw', unit: 'kW', fromZero: true, lines: [{name: 'Expected', value: row => row.draw_kw, colour: 'tertiary', shape: 'steps', dash: [4, 3]}]}),
    has('inflow_m3s') && h(Chart, {...chart, name: 'Inflow', unit: 'm³/s', decimals: 2, fromZero: true, lines: [{name: 'Expected', value: row => row.inflow_m3s, colour: 'tertiary', dash: [4, 3]}]}),
    new Set(outerLevels).size === 1 ? h('p', {class: 'note'}, `The outer level is fixed, at ${formatNumber(outerLevels[0], 2)} m.`)
      : (outerLevels.length > 0 || takesPower && has('outer_level_m')) && h(Chart, {...chart, name: outerLevels.length ? 'Tide' : 'Outer level', unit: 'm', decimals: 2, lines: [
        {name: 'Measured', value: row => row.outer_level_m, colour: 'tertiary'},
        {name: 'Forecast', value: row => row.expected_outer_level_m, colour: 'tertiary', dash: [4, 3]}]}));
}

function PlanPanel({view, path, openAction}) {
  const {plan, approval} = view;
  if (!plan) return h(Panel, {name: 'Plan'}, h('p', {class: 'empty'}, 'There is no plan yet.'));
  const summary = `Made ${formatTime(plan.time, 'stamp')}, for ${formatNumber((secondsOf(plan.until) - secondsOf(plan.time)) / 3600)} hours: ${view.pumps.length ? `${formatNumber(plan.energy_mwh, 2)} MWh for ${formatNumber(plan.cost_eur)} EUR, and ` : ''}the ${view.words.gauge} peaks at ${formatNumber(plan.highest_level_m, view.words.decimals)}\u00a0${view.asset.unit}.`;
  const approve = () => openAction({name: 'Approve this plan', confirm: 'Approve', path: path + '/approve', text: summary,
    fields: [{key: 'hours', name: 'Hours to follow the plan', value: 6, min: 0.25, max: 250}], body: form => ({sequence: plan.sequence, hours: Number(form.hours)})});
  const reject = (sequence, name, text) => () => openAction({name, confirm: name, path: path + '/reject', text, body: () => ({sequence})});
  return h(Panel, {name: 'Plan', tools: plan.verdict !== 'not_needed' &&
      h(Badge, {tone: {open: 'attention', approved: 'good', rejected: 'neutral'}[plan.verdict]}, plan.verdict === 'open' ? 'Awaits approval' : toTitle(plan.verdict))},
  h('p', null, summary),
  plan.shortfall && h('p', null, h(Badge, {tone: 'bad'}, 'Shortfall'), ` ${plan.shortfall}.`),
  approval && h('p', null, `${approval.by} approved ${plan.verdict === 'approved' ? 'it' : 'an earlier plan'} until ${formatTime(approval.until, 'stamp')}.`),
  h('p', {class: 'tools'},
    plan.verdict !== 'not_needed' && h('button', {id: 'approve', class: 'main', onClick: approve}, 'Approve…'),
    plan.verdict === 'open' && h('button', {id: 'reject', onClick: reject(plan.sequence, 'Reject', summary)}, 'Reject…'),
    approval && h('button', {onClick: reject(approval.plan_sequence, 'Withdraw approval', 'The plant returns to local control.')}, 'Withdraw approval…')));
}

function overrideForm(view, path) {
  const commandable = view.asset.mode !== 'shadow';
  const byHand = form => form.control === 'manual';
  return {
    name: 'Override ' + view.asset.name, confirm: 'Override', path: path + '/override',
    text: 'The asset backs no bids during the override. If your settings would take it outside its band, it returns to local control. An override is not a lock-out.',
    fields: [
      {key: 'minutes', name: 'Duration in minutes', value: 60, min: 1, max: 1440},
      {key: 'control', name: 'Run the plant', value: 'local', options: [['local', 'on local control'], ...(commandable ? [['manual', 'as set here']] : [])]},
      ...view.pumps.map(actuator => ({key: 'actuator ' + actuator.id, name: actuatorName(view, actuator), when: byHand, value: actuator.out_of_service ? 'off' : actuator.mode ?? 'off',
        options: ['off', ...(actuator.out_of_service ? [] : actuator.modes)].map(mode => [mode, mode])})),
      ...(view.has_gate ? [{key: 'gate', name: 'Gate, m³/s (empty: as planned)', when: byHand, value: '', min: 0, optional: true}] : [])],
    body: form => ({minutes: Number(form.minutes), ...(byHand(form) && {
      pumps: Object.fromEntries(view.pumps.map(actuator => [actuator.id, form['actuator ' + actuator.id]])), ...(form.gate && {gate_m3s: Number(form.gate)})})}),
  };
}

function ControlPanel({view, path, openAction}) {
  const setMode = () => openAction({name: 'Set the mode of ' + view.asset.name, confirm: 'Set mode', path: path + '/mode',
    fields: [{key: 'mode', name: 'Mode', value: view.set_mode, options: MODES}], body: form => ({mode: form.mode})});
  const endOverride = () => openAction({name: 'End the override', confirm: 'End override', path: path + '/override/end', text: 'The asset returns to its mode.'});
  const service = actuator => () => openAction({
    name: `${actuator.out_of_service ? `Put ${actuatorName(view, actuator).toLowerCase()} back in` : `Take ${actuatorName(view, actuator).toLowerCase()} out of`} service`, confirm: actuator.out_of_service ? 'Put back' : 'Take out',
    text: actuator.out_of_service ? 'Plans may use it again.' : 'Plans and commands will not use it. Local control can still start it, so this is not a lock-out.',
    path: `${path}/pumps/${encodeURIComponent(actuator.id)}/service`, body: () => ({out_of_service: !actuator.out_of_service})});
  const state = actuator => actuator.out_of_service ? h(Badge, {tone: 'warn'}, 'Out of service') : !actuator.available ? h(Badge, {tone: 'bad'}, 'Tripped')
    : actuator.mode == null ? UNKNOWN : h(Badge, {tone: actuator.mode === 'off' ? 'neutral' : 'good'}, actuator.mode);
  return h(Panel, {name: 'Control'},
    view.override && h('p', null, h(Badge, {tone: 'warn'}, `Overridden until ${formatTime(view.override.until, 'stamp')}`)),
    h('p', {class: 'tools'},
      h('button', {id: 'mode', onClick: setMode}, `Mode: ${view.set_mode}…`),
      h('button', {id: 'override', onClick: () => openAction(overrideForm(view, path))}, 'Override…'),
      view.override && h('button', {onClick: endOverride}, 'End override…')),
    view.pumps.length > 0 && h(Table, {name: toTitle(view.words.driver) + 's', rows: view.pumps, keyOf: actuator => actuator.id, columns: [
      [toTitle(view.words.driver), actuator => actuator.id], ['State', state], ['Command', actuator => actuator.commanded ?? UNKNOWN], ['Since', actuator => formatTime(actuator.since, 'stamp'), 'wide-only'],
      ['Service', actuator => h('button', {onClick: service(actuator), 'aria-label': `${actuator.out_of_service ? 'Put back' : 'Take out'} ${actuatorName(view, actuator).toLowerCase()}`}, actuator.out_of_service ? 'Put back…' : 'Take out…'), 'numeric']]}));
}

function ModelPanel({view}) {
  const split = name => [name.slice(0, name.lastIndexOf('_')), name.slice(name.lastIndexOf('_') + 1)];
  const percent = share => formatNumber(100 * share, 1) + '%';
  return h(Panel, {name: 'Model'},
    view.linked_to.length > 0 && h('p', null, 'Planned together with ', view.linked_to.flatMap((id, i) => [i ? ', ' : '', assetLink(id, id)]), '.'),
    view.figures.length > 0 && h(Table, {name: 'Further figures', rows: view.figures, keyOf: row => row.name, columns: [
      ['Now', row => `${toTitle(split(row.name)[0])}, ${UNITS[split(row.name)[1]] ?? split(row.name)[1]}`],
      ['Measured', row => formatNumber(row.read, 2), 'numeric'], ['Planned', row => formatNumber(row.planned, 2), 'numeric']]}),
    h(Table, {name: 'Estimates', rows: view.estimate, keyOf: row => row.name, empty: 'The first estimate comes within an hour.', columns: [
      ['Estimated', row => toTitle(row.name)],
      ['Factor', row => percent(row.factor), 'numeric'], ['Uncertainty', row => percent(row.sigma), 'numeric']]}),
    view.estimate.length > 0 && h('p', {class: 'note'}, 'A factor of 100% confirms the fleet file, or for the load its forecast.'));
}

function Asset({status, id, openAction}) {
  const path = 'api/assets/' + encodeURIComponent(id);
  return h(ViewFrame, {view: useView(path, status)}, view => {
    const {asset} = view;
    const bandDecimals = Math.max(0, view.words.decimals - 1);
    const tone = asset.stale ? 'stale' : null;
    return [
      h(Panel, {wide: true, name: asset.name, tools: h('span', {class: 'tools'}, h('span', {class: 'note'}, `${asset.owner}, pool ${asset.pool}`), conditionBadge(asset.condition))},
        h('p', {id: 'why'}, view.why),
        h('dl', {class: 'tiles'},
          h(Tile, {id: 'gauge-value', tone, name: toTitle(view.words.gauge), value: formatNumber(asset.level_m, view.words.decimals), unit: asset.unit,
            note: [h(BandGauge, {asset}), ` band ${formatNumber(asset.low_m, bandDecimals)} to ${formatNumber(asset.high_m, bandDecimals)} ${asset.unit}`]}),
          h(Tile, {tone, name: 'Power', value: formatNumber(asset.power_kw), unit: 'kW', note: asset.read_at ? `read ${formatDuration(secondsOf(status.now) - secondsOf(asset.read_at))} ago` : 'never read'}),
          view.has_gate && h(Tile, {tone, name: 'Gate', value: formatNumber(view.gate_m3s), unit: 'm³/s'}),
          h(Tile, {id: 'steering', name: 'Steered by', value: toWords(asset.steered_by), note: view.handed_back ? 'handed back' : `${asset.mode} mode`}))),
      h('div', {class: 'side first'},
        view.alarms.length > 0 && h(Panel, {name: 'Alarms'}, h(AlarmList, {alarms: view.alarms, openAction})),
        h(PlanPanel, {view, path, openAction}),
        h(ControlPanel, {view, path, openAction}),
        h(ModelPanel, {view})),
      h(AssetCharts, {view, now: status.now})];
  });
}
