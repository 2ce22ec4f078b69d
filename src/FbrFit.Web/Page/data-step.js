// Step 1: get a table in, and see how it was read.

import { box, button, choice, field, folded, h } from './dom.js';
import { ask, upload } from './server.js';
import { act, describe, edit, kept, listFolder, live, mayDiscard, open, startAfresh } from './state.js';

export async function store(name, content) {
  if (content.size > live.folder.upload_bytes) throw new Error(`${name} is larger than ${live.folder.upload_bytes / 1e6} MB. Copy it into the folder yourself, and choose it from the list.`);
  const file = await upload(name, content);
  await listFolder();
  return file;
}

async function use(file) {
  // With no model yet there is nothing to keep, and the study takes the new file's name.
  if (!live.form && !kept.stamp) startAfresh();
  await describe({ kind: 'data', file });
}

export const takeFile = (file, name = file.name) => act(async () => (name.endsWith('.toml') ? mayDiscard() && open(await store(name, file)) : use(await store(name, file))));

function sources() {
  const { examples, studies, tables, folder } = live.folder;
  const pasted = event => {
    event.preventDefault();
    takeFile(new Blob([event.clipboardData.getData('text/plain')]), 'pasted.txt');
  };
  const openExample = name => act(async () => {
    if (!mayDiscard()) return;
    await open((await ask('example', { name })).path);
    await listFolder();
  });
  return h('div.columns', {},
    h('section.card.drop', {}, h('h2', {}, 'Drop a file here'), h('p.hint', {}, `Excel, CSV or an instrument's export. A copy goes into the folder ${folder}.`),
      h('input', { id: 'data-file', type: 'file', 'aria-label': 'Data file', onchange: event => event.target.files[0] && takeFile(event.target.files[0]) })),
    h('section.card', {}, h('h2', {}, 'Or paste cells'),
      h('textarea', { id: 'paste', rows: 3, 'aria-label': 'Paste cells', placeholder: 'Copy the cells with their headers, click here, and press Ctrl+V', onpaste: pasted })),
    h('section.card.stack', {}, h('h2', {}, 'Or open'),
      choice('example', [['', 'an example (simulated data)…'], ...examples], '', openExample, { 'aria-label': 'Example' }),
      studies.length > 0 && choice('study', [['', 'a study in the folder…'], ...studies], '', path => act(() => mayDiscard() && open(path)), { 'aria-label': 'Study' }),
      tables.length > 0 && choice('table', [['', 'a table in the folder…'], ...tables], '', file => act(() => use(file)), { 'aria-label': 'Table' })));
}

function corrections({ reading, table }) {
  const set = key => value => edit({ kind: 'reading', key, value });
  const pick = (label, key, options) => field(label, choice(key, [['', 'automatic'], ...options], reading[key], set(key)));
  const type = (label, key, placeholder = 'automatic') => field(label, box(key, reading[key], set(key), { placeholder, size: 11 }));
  return h('div.line', {},
    table?.dialect.sheets.length > 0 || reading.sheet ? pick('Sheet', 'sheet', table?.dialect.sheets ?? [])
      : [pick('Separator', 'delimiter', ['comma', 'semicolon', 'tab', 'space']), pick('Encoding', 'encoding', ['utf-8', 'utf-16', 'windows-1250', 'windows-1251', 'windows-1252'])],
    pick('Decimal mark', 'decimal', ['point', 'comma']), type('Header line', 'header_line'), type('Unit line', 'unit_line'), type('Last line', 'last_line'), type('Means "no value"', 'missing', 'n.d., -999'));
}

const grid = (label, header, rows) => h('div.cells', { tabIndex: 0, role: 'region', 'aria-label': label },
  h('table', {}, h('thead', {}, h('tr', {}, header.map(cell => h('th', {}, cell)))), h('tbody', {}, rows.map(row => h('tr', {}, row.map(cell => h('td', {}, cell)))))));

function tableAsRead(data) {
  const { table } = data;
  const troubled = table?.columns.filter(column => column.problem) ?? [];
  return h('section.card', {},
    h('div.line.heading', {}, h('h2', {}, data.file, data.other_files.length > 0 && ` (the study also reads ${data.other_files.join(', ')})`),
      live.form && button('Start a new study', () => act(() => mayDiscard() && startAfresh())),
      button('Next: the model', () => act(() => { kept.step = 'Model'; }), 'main', { disabled: !table })),
    data.error && h('p.error', { role: 'alert' }, data.error),
    table && [
      h('p.hint', {}, `${table.rows} rows: ${table.how}.`, table.rows > table.cells.length && ` The first ${table.cells.length} are shown.`),
      troubled.map(column => h('p.error', {}, `${column.name}: ${column.problem}`)),
      grid('The table as it was read', ['line', ...table.columns.slice(0, table.cells[0]?.length - 1).map(column => [column.name, h('div.hint', {}, column.unit || (column.kind === 'text' ? 'text' : 'no unit'))])], table.cells),
      table.set_aside_count > 0 && folded(`Lines set aside: ${table.set_aside_count}`, table.set_aside_count <= 3,
        grid('Lines set aside', ['line', 'why', 'text'], table.set_aside.map(line => [line.line, line.reason, line.text]))),
    ],
    folded('Read wrongly? Correct it', Boolean(data.error) || troubled.length > 0, corrections(data)));
}

const firstTime = () => h('section.card', {}, h('h2', {}, 'What the table should look like'),
  h('p', {}, 'One run on each row, and one quantity in each column, with its unit in the header. Titles, notes and decimal commas can stay as they are.'),
  grid('A sample layout', ['T [°C]', 'Gas flow [L/min]', 'W [kg]', 'Conversion [%]'], [['…', '…', '…', '…']]));

export const dataStep = () => [h('h1', {}, 'Your data'), sources(), live.error && h('p.error', {}, live.error), live.data ? tableAsRead(live.data) : firstTime()];
