'use strict';
// The connection to the server: the token, requests, and the event stream.

const {h, Fragment} = preact;
const {useState, useEffect, useLayoutEffect, useRef} = preactHooks;

const SILENCE_TIMEOUT_MS = 6000;
const RETRY_MS = 1500;
const sleep = ms => new Promise(done => setTimeout(done, ms));

const token = {
  get: () => sessionStorage.getItem('token') ?? localStorage.getItem('token'),
  set(value, remember) {
    sessionStorage.removeItem('token');
    localStorage.removeItem('token');
    if (value) (remember ? localStorage : sessionStorage).setItem('token', value);
  },
  // Moves a token from the address bar into storage, so that it is not bookmarked or shown on a shared screen.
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

// Reads the event stream with fetch, because EventSource cannot send a token and does not notice a silent connection.
async function readEvents(onStatus, aborter) {
  let watchdog = setTimeout(() => aborter.abort(), SILENCE_TIMEOUT_MS);
  try {
    const response = await request('api/events', {signal: aborter.signal});
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let text = '', part; !(part = await reader.read()).done;) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => aborter.abort(), SILENCE_TIMEOUT_MS);
      const events = (text + part.value).split('\n\n');
      text = events.pop();
      if (events.length) onStatus(JSON.parse(/^data: (.*)$/m.exec(events.pop())[1]));
    }
  } finally {
    clearTimeout(watchdog);
  }
}

// Keeps the event stream open. The connection's state is 'live', 'lost', or 'locked' while a token is needed.
function useConnection(signIns) {
  const [connection, setConnection] = useState({state: 'lost'});
  useEffect(() => {
    let aborter;
    let isMounted = true;
    (async () => {
      while (isMounted) {
        aborter = new AbortController();
        let state = 'lost';
        try {
          const me = await (await request('api/me', {signal: AbortSignal.timeout(SILENCE_TIMEOUT_MS)})).json();
          if (isMounted) await readEvents(status => {
            marketTime.setZone(status.zone);
            setConnection({state: 'live', status, me, lastEventAt: Date.now()});
          }, aborter);
        } catch (failure) {
          // Drop a token that is no longer valid, because the desk may allow reading without one.
          if (failure.status === 401 && token.get() && isMounted) {
            token.set(null);
            setConnection(last => ({...last, refused: true}));
            continue;
          }
          state = failure.status === 401 ? 'locked' : 'lost';
        }
        if (isMounted) setConnection(last => state === 'locked' ? {state, refused: last.refused} : {...last, state});
        if (state === 'locked') return;
        await sleep(RETRY_MS);
      }
    })();
    return () => {
      isMounted = false;
      aborter.abort();
    };
  }, [signIns]);
  return connection;
}

// Fetches the path after every status event, one request at a time, so a slow browser skips to the newest state.
function useView(path, status) {
  const [view, setView] = useState({});
  const job = useRef({}).current;
  useLayoutEffect(() => {
    Object.assign(job, {path, isPending: true});
    if (job.busy) return;
    (async () => {
      for (job.busy = true; job.isPending;) {
        job.isPending = false;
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
