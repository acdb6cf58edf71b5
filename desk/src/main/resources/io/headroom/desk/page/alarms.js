'use strict';
// The views of the alarms and of the audit trail.

const acknowledge = (openAction, alarms) => () => openAction({
  name: 'Acknowledge ' + plural(alarms.length, 'alarm'), confirm: 'Acknowledge', path: 'api/alarms/acknowledge',
  text: alarms.length === 1 ? `${alarms[0].subject}: ${alarms[0].message}` : null, body: () => ({ids: alarms.map(alarm => alarm.id)})});

function AlarmList({alarms, openAction, showsSubject}) {
  if (!alarms.length) return h('p', {class: 'empty'}, 'There has been no alarm.');
  return h('ul', {class: 'alarms'}, alarms.map(alarm => h('li', {key: alarm.id},
    h('div', null,
      h(Badge, {tone: alarm.acknowledged_by ? 'neutral' : alarm.about_water ? 'bad' : 'warn'}, toTitle(alarm.kind)), ' ',
      showsSubject && (alarm.is_asset ? assetLink(alarm.subject) : alarm.subject), ' ',
      h('span', {class: 'note'}, formatTime(alarm.time, 'dated')),
      h('div', null, alarm.message.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, time => isNaN(Date.parse(time)) ? time : formatTime(time, 'stamp')))),
    alarm.acknowledged_by ? h('span', {class: 'note'}, `acknowledged by ${alarm.acknowledged_by}, ${formatTime(alarm.acknowledged_at, 'stamp')}`)
      : h('button', {onClick: acknowledge(openAction, [alarm]), 'aria-label': `Acknowledge ${toWords(alarm.kind)} of ${alarm.subject}`}, 'Acknowledge…'))));
}

function Alarms({status, openAction}) {
  return h(ViewFrame, {view: useView('api/alarms?limit=200', status)}, view => {
    const open = view.alarms.filter(alarm => !alarm.acknowledged_by);
    return h(Panel, {wide: true, name: 'Alarms', tools: h('span', {class: 'tools'},
      open.length > 1 && h('button', {onClick: acknowledge(openAction, open)}, `Acknowledge these ${open.length}…`), h(CsvButton, {path: 'api/alarms.csv', name: 'alarms'}))},
    h(AlarmList, {alarms: view.alarms, openAction, showsSubject: true}),
    view.total > view.alarms.length && h('p', {class: 'note'}, `The first ${view.alarms.length} of ${formatNumber(view.total)}; the CSV has them all.`));
  });
}

function Audit({status}) {
  return h(ViewFrame, {view: useView('api/audit?limit=200', status)}, view =>
    h(Panel, {wide: true, name: 'Audit trail', tools: h(CsvButton, {path: 'api/audit.csv', name: 'audit'})},
      h(Table, {name: 'Audit trail', rows: view.entries, keyOf: row => row.at + row.subject + row.detail, empty: 'No operator has taken an action yet.', columns: [
        ['When', row => formatTime(row.at, 'dated')], ...(status.replayed ? [['Replayed time', row => formatTime(row.time, 'stamp'), 'wide-only']] : []),
        ['Who', row => row.by], ['What', row => toTitle(row.action)], ['For', row => row.subject || 'the fleet'], ['Detail', row => row.detail, 'prose']]})));
}
