'use strict';
// Components that the views share. Text is only ever inserted as text nodes, so no name can inject markup.

const assetLink = (id, name = id) => h('a', {href: '#/assets/' + id}, name);

const Panel = ({name, tools, wide, children}) =>
  h('section', {class: wide ? 'panel wide' : 'panel'}, h('header', null, h('h2', null, name), tools), children);

const Tile = ({id, name, value, unit, note, tone}) =>
  h('div', {class: `tile ${tone ?? ''}`, id},
    h('dt', null, name),
    h('dd', null, h('b', null, value), unit && ' ', unit && h('span', {class: 'unit'}, unit)),
    h('dd', {class: 'note'}, note));

// Each tone also has a symbol, so that colour is never the only signal.
const TONE_SYMBOLS = {bad: '■', warn: '▲', attention: '◆', good: '●', neutral: '○'};
const Badge = ({tone, children}) => h('span', {class: 'badge ' + tone}, h('span', {'aria-hidden': 'true'}, TONE_SYMBOLS[tone] + ' '), children);

// A column is [heading, row => cell, class]. The class 'numeric' aligns right, and 'wide-only' hides it on a phone.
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

// Renders a view once it has loaded. If a later fetch fails, the last figures stay and are marked as stale.
function ViewFrame({view, children}) {
  if (!view.data) return h('p', {class: 'empty', role: view.error && 'alert'}, view.error ?? 'Loading…');
  return h('div', {class: view.error ? 'view stale' : 'view'}, children(view.data));
}

const Select = ({name, value, options, onChange}) =>
  h('label', null, name + ' ', h('select', {value, onChange: event => onChange(event.target.value)},
    options.map(([option, text]) => h('option', {value: option}, text))));
