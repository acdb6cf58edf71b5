'use strict';
// The frame around the views: the tabs, the state of the connection, and who is signed in.

const TABS = [['', 'Trading', Trading], ['pools', 'Pool', Pool], ['assets', 'Fleet', Fleet], ['alarms', 'Alarms', Alarms], ['audit', 'Audit', Audit], ['feeds', 'Feeds', Feeds]];
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme() {
  document.documentElement.dataset.theme = localStorage.getItem('theme') ?? (systemIsDark.matches ? 'dark' : 'light');
  dispatchEvent(new Event('themechange'));
}

function switchTheme() {
  localStorage.setItem('theme', document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark');
  applyTheme();
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest('input, select, dialog')) return;
  const search = document.getElementById('search');
  if (TABS[event.key - 1]) {
    location.hash = '#/' + TABS[event.key - 1][0];
  } else if (event.key === '/' && search) {
    event.preventDefault();
    search.focus();
  }
}

function staleWarning({state, status, lastEventAt}) {
  if (state === 'lost' && status) return `No connection since ${formatTime(lastEventAt, 'seconds')}. These figures are old. Reconnecting…`;
  if (!status?.stale) return null;
  return status.clock_age_s == null ? 'The pipeline\'s clock has not ticked since the desk started. These figures may be old.'
    : `The last tick that the desk has read is ${formatDuration(status.clock_age_s)} old, and so are these figures.`;
}

function Header({connection, tab, onSignIn, onSignOut}) {
  const {status, me} = connection;
  const alarms = status?.open_alarms > 0 && h(Badge, {tone: status.open_water_alarms ? 'bad' : 'warn'}, formatNumber(status.open_alarms));
  return h('header', {class: 'top'},
    h('h1', null, 'Headroom ', h('span', {class: 'note'}, status?.fleet)),
    h('nav', {'aria-label': 'Views'}, TABS.map(([path, name], index) =>
      h('a', {href: '#/' + path, 'aria-current': path === tab ? 'page' : null, title: `Key ${index + 1}`}, name, path === 'alarms' && alarms && [' ', alarms],
        path === 'feeds' && status?.stale_feeds > 0 && [' ', h(Badge, {tone: 'warn'}, status.stale_feeds)]))),
    h('span', {class: 'tools'},
      status && h('span', {id: 'clock'}, h('span', {class: 'long'}, formatTime(status.now, 'now')), h('span', {class: 'short'}, formatTime(status.now, 'stamp'))),
      status && h('span', {id: 'connection'}, staleWarning(connection) ? h(Badge, {tone: 'bad'}, 'Stale') : h(Badge, {tone: 'good'}, status.replayed ? 'Simulated' : 'Live')),
      h('button', {onClick: switchTheme, 'aria-label': 'Switch between light and dark', title: 'Light or dark'}, '◐'),
      me?.name ? h('button', {id: 'me', onClick: onSignOut, title: `Signed in as ${me.role}`}, 'Sign out', h('span', null, ' ' + me.name)) : h('button', {id: 'sign-in', onClick: onSignIn}, 'Sign in')));
}

function App() {
  const [signIns, setSignIns] = useState(0);
  const [hash, setHash] = useState(location.hash);
  const [dialog, setDialog] = useState();
  const connection = useConnection(signIns);
  const reconnect = () => setSignIns(count => count + 1);
  useEffect(() => addEventListener('hashchange', () => {
    if (token.takeFromLink()) reconnect();
    setHash(location.hash);
    scrollTo(0, 0);
  }), []);
  const [, tab = '', id] = hash.split('/');
  const [, name, listView] = TABS.find(([path]) => path === tab) ?? TABS[0];
  const {status} = connection;
  const warning = staleWarning(connection);
  document.title = `${warning ? 'Stale · ' : ''}${status?.open_alarms ? `(${status.open_alarms}) ` : ''}${id ?? name} · Headroom`;
  const openAction = action => setDialog(connection.me?.role === 'operator' ? {action} : {reason: 'This action needs an operator\'s token.'});
  const signOut = () => {
    token.set(null);
    reconnect();
  };
  const onClose = () => setDialog();
  const waiting = connection.state !== 'locked' ? 'Connecting…' : `${connection.refused ? 'Your token is no longer valid. ' : ''}Sign in to see this desk.`;
  return h(Fragment, null,
    h(Header, {connection, tab, onSignIn: () => setDialog({}), onSignOut: signOut}),
    h('div', {role: 'status'},
      warning && h('p', {id: 'stale', class: 'banner'}, h(Badge, {tone: 'bad'}, warning)),
      status?.handed_back > 0 && h('p', {class: 'banner'}, h(Badge, {tone: 'warn'}, `${plural(status.handed_back, 'asset')} handed back to local control.`))),
    h('main', {class: warning ? 'stale' : null},
      status ? h(tab === 'assets' && id ? Asset : listView, {key: hash, status, id: id || undefined, openAction}) : h('p', {class: 'empty'}, waiting)),
    dialog && (dialog.action ? h(ActionDialog, {action: dialog.action, onClose}) : h(SignInDialog, {reason: dialog.reason, onDone: reconnect, onClose})));
}

token.takeFromLink();
applyTheme();
systemIsDark.addEventListener('change', applyTheme);
addEventListener('keydown', onKey);
preact.render(h(App), document.getElementById('desk'));
