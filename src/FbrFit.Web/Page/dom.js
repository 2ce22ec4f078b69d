// Builds elements. Text always goes in as text, so a header or a file name can never become markup.

export function h(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split('.');
  const element = document.createElement(name);
  element.className = classes.filter(Boolean).join(' ');
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  for (const [key, value] of Object.entries(properties)) {
    if (value === undefined || value === null) continue;
    if (key.includes('-') || key === 'role') element.setAttribute(key, value);
    else element[key] = value;
  }
  return element;
}

export const button = (text, onclick, style = '', more = {}) => h(`button.${style}`, { type: 'button', id: `do-${text}`, onclick, ...more }, text);

export const field = (label, control, style = '') => h(`label.field.${style}`, {}, label, control);

export const box = (id, value, changed, more = {}) =>
  h('input', { id, type: 'text', value: value ?? '', spellcheck: false, autocomplete: 'off', onchange: event => changed(event.target.value), ...more });

// Each option is a value, or a value and its label. A value that is not among them is added, so it is never hidden.
export function choice(id, options, value, changed, more = {}) {
  const pairs = options.map(option => (Array.isArray(option) ? option : [option, option]));
  if (value && !pairs.some(([own]) => own === value)) pairs.push([value, value]);
  return h('select', { id, value: value ?? '', onchange: event => changed(event.target.value), ...more }, pairs.map(([own, label]) => h('option', { value: own }, label)));
}

const unfolded = new Set();

// Remembers whether it was open, since the page is drawn afresh after each change.
export function folded(title, openAnyway, ...children) {
  const toggled = event => (event.target.open ? unfolded.add(title) : unfolded.delete(title));
  return h('details', { open: openAnyway || unfolded.has(title), ontoggle: toggled }, h('summary', { id: `fold-${title}` }, title), children);
}

// Only for reports, which the server has escaped. Their notes start folded, to leave room for the charts.
export const reportHtml = html => h('div', { innerHTML: html.replaceAll('<details class="notes" open>', '<details class="notes">') });

// Replaces the content, and keeps the keyboard's place and any half-typed text.
export function redraw(parent, children) {
  const before = document.activeElement;
  const typing = before?.matches('input[type=text], textarea') && before.dataset.typed ? before.value : null;
  const selection = [before?.selectionStart, before?.selectionEnd];
  if (before && parent.contains(before)) before.onchange = before.onblur = null;
  parent.replaceChildren(...children.flat(Infinity).filter(Boolean));
  const after = before?.id && document.getElementById(before.id);
  if (!after || after === before) return;
  after.focus({ preventScroll: true });
  if (typing !== null) {
    after.value = typing;
    after.dataset.typed = 'yes';
    // The browser sees no change in text that it did not watch being typed.
    after.onblur = () => after.dataset.typed && after.dispatchEvent(new Event('change', { bubbles: true }));
  }
  if (typeof selection[0] === 'number' && after.matches('input[type=text], textarea')) after.setSelectionRange(...selection);
}

document.addEventListener('input', event => { event.target.dataset.typed = 'yes'; });
document.addEventListener('change', event => { delete event.target.dataset.typed; }, true);
