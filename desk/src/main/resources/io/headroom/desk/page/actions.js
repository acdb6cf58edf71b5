'use strict';
// The dialogs in which someone signs in or confirms an action.

function Dialog({name, confirm, danger, onSubmit, onClose, children}) {
  const box = useRef();
  const [state, setState] = useState({});
  useLayoutEffect(() => box.current.showModal(), []);
  const submit = async event => {
    event.preventDefault();
    setState({busy: true});
    try {
      await onSubmit();
      box.current?.close();
    } catch (failure) {
      setState({error: failure.status ? failure.message : 'The desk did not answer. Look at the audit trail before you try again.'});
    }
  };
  return h('dialog', {ref: box, onclose: onClose, 'aria-label': name},
    h('form', {onSubmit: submit},
      h('h2', null, name), children,
      state.error && h('p', {role: 'alert'}, h(Badge, {tone: 'bad'}, state.error)),
      h('p', {class: 'tools'},
        h('button', {id: 'confirm', class: danger ? 'danger' : 'main', disabled: state.busy}, confirm),
        h('button', {type: 'button', onClick: () => box.current.close()}, 'Cancel'))));
}

function FormField({field, value, onInput}) {
  const control = field.options
    ? h('select', {name: field.key, value, onChange: onInput}, field.options.map(([option, text]) => h('option', {value: option}, text)))
    : h('input', {name: field.key, value, onInput, ...(field.min == null ? {maxlength: 500} : {type: 'number', step: 'any', min: field.min, max: field.max, required: !field.optional})});
  return h('label', {class: 'field'}, field.name, control);
}

// Asks the operator to confirm an action, and posts it. An action is {name, text, confirm, path, fields, body}, where
// body turns the form's values into the request.
function ActionDialog({action, onClose}) {
  const fields = [...action.fields ?? [], {key: 'note', name: 'Note for the audit trail', value: ''}];
  const [form, setForm] = useState(Object.fromEntries(fields.map(field => [field.key, field.value])));
  return h(Dialog, {...action, onClose, onSubmit: () => post(action.path, {...action.body?.(form), ...(form.note && {note: form.note})})},
    action.text && h('p', null, action.text),
    fields.filter(field => field.when?.(form) ?? true).map(field =>
      h(FormField, {key: field.key, field, value: form[field.key], onInput: event => setForm(last => ({...last, [field.key]: event.target.value}))})));
}

function SignInDialog({reason, onDone, onClose}) {
  const secret = useRef();
  const remember = useRef();
  const signIn = async () => {
    const entered = secret.current.value.trim();
    const answer = await fetch('api/me', {headers: {Authorization: 'Bearer ' + entered}});
    if (!answer.ok) throw Object.assign(new Error('This token is not valid for this desk.'), {status: answer.status});
    token.set(entered, remember.current.checked);
    onDone();
  };
  return h(Dialog, {name: 'Sign in', confirm: 'Sign in', onSubmit: signIn, onClose},
    reason && h('p', null, reason),
    h('label', {class: 'field'}, 'Token', h('input', {ref: secret, name: 'token', type: 'password', required: true, pattern: '\\s*[!-~]+\\s*', autocomplete: 'current-password'})),
    h('label', null, h('input', {ref: remember, type: 'checkbox'}), ' Remember it on this device'));
}
