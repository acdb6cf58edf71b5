'use strict';
// Alarms, and the audit trail.

const acknowledge = (act, alarms) => () => act({
  name: 'Acknowledge ' + plural(alarms.length, 'alarm'), confirm: 'Acknowledge', path: 'api/alarms/acknowledge',
  text: alarms.length === 1 ? `${alarms[0].subject}: ${alarms[0].message}` : null, body: () => ({ids: alarms.map(alarm => alarm.id)})});

function AlarmList({alarms, act, named}) {
  if (!alarms.length) return h('p', {class: 'empty'}, 'There has been no alarm.');
  return h('ul', {class: 'alarms'}, alarms.map(alarm => h('li', {key: alarm.id},
    h('div', null,
      h(Badge, {tone: alarm.acknowledged_by ? 'calm' : alarm.about_water ? 'bad' : 'warn'}, title(alarm.kind)), ' ',
      named && (alarm.is_asset ? assetLink(alarm.subject) : alarm.subject), ' ',
      h('span', {class: 'note'}, local(alarm.time, 'dated')),
      h('div', null, alarm.message.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, time => isNaN(Date.parse(time)) ? time : local(time, 'stamp')))),
    alarm.acknowledged_by ? h('span', {class: 'note'}, `seen by ${alarm.acknowledged_by}, ${local(alarm.acknowledged_at, 'stamp')}`)
      : h('button', {onClick: acknowledge(act, [alarm]), 'aria-label': `Acknowledge ${words(alarm.kind)} of ${alarm.subject}`}, 'Acknowledge…'))));
}

function Alarms({status, act}) {
  return h(Loaded, {view: useView('api/alarms?limit=200', status)}, view => {
    const open = view.alarms.filter(alarm => !alarm.acknowledged_by);
    return h(Panel, {wide: true, name: 'Alarms', tools: h('span', {class: 'tools'},
      open.length > 1 && h('button', {onClick: acknowledge(act, open)}, `Acknowledge these ${open.length}…`), h(CsvButton, {path: 'api/alarms.csv', name: 'alarms'}))},
    h(AlarmList, {alarms: view.alarms, act, named: true}),
    view.total > view.alarms.length && h('p', {class: 'note'}, `The first ${view.alarms.length} of ${figure(view.total)}; the CSV has them all.`));
  });
}

function Audit({status}) {
  return h(Loaded, {view: useView('api/audit?limit=200', status)}, view =>
    h(Panel, {wide: true, name: 'Audit trail', tools: h(CsvButton, {path: 'api/audit.csv', name: 'audit'})},
      h(Table, {name: 'Audit trail', rows: view.entries, keyOf: row => row.at + row.subject + row.detail, empty: 'Nobody has done anything yet.', columns: [
        ['When', row => local(row.at, 'dated')], ...(status.replayed ? [['Replayed time', row => local(row.time, 'stamp'), 'extra']] : []),
        ['Who', row => row.by], ['What', row => title(row.action)], ['For', row => row.subject || 'the fleet'], ['Detail', row => row.detail, 'prose']]})));
}
