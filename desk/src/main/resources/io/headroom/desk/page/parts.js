'use strict';
// Pieces that the views share. Text only ever goes in as text nodes.

const assetLink = (id, name = id) => h('a', {href: '#/assets/' + id}, name);

const Panel = ({name, tools, wide, children}) =>
  h('section', {class: wide ? 'panel wide' : 'panel'}, h('header', null, h('h2', null, name), tools), children);

const Tile = ({id, name, value, unit, note, tone}) =>
  h('div', {class: `tile ${tone ?? ''}`, id},
    h('dt', null, name),
    h('dd', null, h('b', null, value), unit && ' ', unit && h('span', {class: 'unit'}, unit)),
    h('dd', {class: 'note'}, note));

// Each tone has a sign too, so that colour is never alone.
const SIGNS = {bad: '■', warn: '▲', ask: '◆', good: '●', calm: '○'};
const Badge = ({tone, children}) => h('span', {class: 'badge ' + tone}, h('span', {'aria-hidden': 'true'}, SIGNS[tone] + ' '), children);

// A column is [heading, cell, class]; 'n' aligns figures, and 'extra' is left out on a phone.
function Table({name, columns, rows, keyOf, empty, rowClass, tall}) {
  if (!rows.length) return h('p', {class: 'empty'}, empty);
  return h('div', {class: tall ? 'scroll tall' : 'scroll', tabindex: 0, role: 'region', 'aria-label': name},
    h('table', null,
      h('thead', null, h('tr', null, columns.map(([heading, , kind]) => h('th', {scope: 'col', class: kind}, heading)))),
      h('tbody', null, rows.map(row => h('tr', {key: keyOf(row), class: rowClass?.(row)},
        columns.map(([, cell, kind]) => h('td', {class: kind}, cell(row))))))));
}

function CsvButton({path, name}) {
  const [error, setError] = useState();
  const save = () => download(path, name + '.csv').then(() => setError(), failure => setError(failure.message));
  return h(Fragment, null, error && h('span', {role: 'alert'}, error), h('button', {onClick: save, 'aria-label': `Download ${name} as CSV`}, 'CSV'));
}

// Figures that could not be renewed stay, but look old.
function Loaded({view, children}) {
  if (!view.data) return h('p', {class: 'empty', role: view.error && 'alert'}, view.error ?? 'Loading…');
  return h('div', {class: view.error ? 'view old' : 'view'}, children(view.data));
}

const Choice = ({name, value, options, onChange}) =>
  h('label', null, name + ' ', h('select', {value, onChange: event => onChange(event.target.value)},
    options.map(([option, text]) => h('option', {value: option}, text))));
