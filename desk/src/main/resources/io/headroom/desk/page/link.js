'use strict';
// The link to the server: the token, requests, and the event stream.

const {h, Fragment} = preact;
const {useState, useEffect, useLayoutEffect, useRef} = preactHooks;

const SILENT_MS = 6000;
const RETRY_MS = 1500;
const pause = ms => new Promise(done => setTimeout(done, ms));

const token = {
  get: () => sessionStorage.getItem('token') ?? localStorage.getItem('token'),
  set(value, remember) {
    sessionStorage.removeItem('token');
    localStorage.removeItem('token');
    if (value) (remember ? localStorage : sessionStorage).setItem('token', value);
  },
  // A link's token is taken out of the address, so that it is not bookmarked or shown on a shared screen.
  takeFromLink() {
    const given = /^#token=(.+)/.exec(location.hash);
    if (!given) return false;
    token.set(decodeURIComponent(given[1]));
    history.replaceState(null, '', '#/');
    return true;
  },
};

async function request(path, options = {}) {
  const headers = {...options.headers, ...(token.get() && {Authorization: 'Bearer ' + token.get()})};
  const response = await fetch(path, {signal: AbortSignal.timeout(30000), ...options, headers});
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({error: `the desk answered ${response.status}`}));
  throw Object.assign(new Error(problem.error), {status: response.status});
}

const post = (path, body) => request(path, {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(body)});

async function download(path, name) {
  const href = URL.createObjectURL(await (await request(path)).blob());
  Object.assign(document.createElement('a'), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

// EventSource cannot send a token, and does not notice a line that has gone silent.
async function readEvents(onStatus, control) {
  let watchdog = setTimeout(() => control.abort(), SILENT_MS);
  try {
    const response = await request('api/events', {signal: control.signal});
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let text = '', part; !(part = await reader.read()).done;) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => control.abort(), SILENT_MS);
      const events = (text + part.value).split('\n\n');
      text = events.pop();
      if (events.length) onStatus(JSON.parse(/^data: (.*)$/m.exec(events.pop())[1]));
    }
  } finally {
    clearTimeout(watchdog);
  }
}

// The state is 'live', 'lost', or 'locked' when a token is needed.
function useLink(signIns) {
  const [link, setLink] = useState({state: 'lost'});
  useEffect(() => {
    let control;
    let wanted = true;
    (async () => {
      while (wanted) {
        control = new AbortController();
        let state = 'lost';
        try {
          const me = await (await request('api/me', {signal: AbortSignal.timeout(SILENT_MS)})).json();
          if (wanted) await readEvents(status => {
            market.setZone(status.zone);
            setLink({state: 'live', status, me, heardAt: Date.now()});
          }, control);
        } catch (failure) {
          // A token that no longer counts must not hide what can be read without one.
          if (failure.status === 401 && token.get() && wanted) {
            token.set(null);
            setLink(last => ({...last, refused: true}));
            continue;
          }
          state = failure.status === 401 ? 'locked' : 'lost';
        }
        if (wanted) setLink(last => state === 'locked' ? {state, refused: last.refused} : {...last, state});
        if (state === 'locked') return;
        await pause(RETRY_MS);
      }
    })();
    return () => {
      wanted = false;
      control.abort();
    };
  }, [signIns]);
  return link;
}

// Fetches the path on every event, but never twice at once: a slow browser skips to the newest.
function useView(path, status) {
  const [view, setView] = useState({});
  const job = useRef({}).current;
  useLayoutEffect(() => {
    Object.assign(job, {path, due: true});
    if (job.busy) return;
    (async () => {
      for (job.busy = true; job.due;) {
        job.due = false;
        const asked = job.path;
        try {
          setView({data: await (await request(asked)).json()});
        } catch (failure) {
          setView(last => ({data: failure.status >= 400 && failure.status < 500 ? null : last.data, error: failure.message}));
        }
      }
      job.busy = false;
    })();
  }, [path, status]);
  return view;
}
