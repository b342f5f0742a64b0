import type { Diagnosis } from '../protocol/doctor';
import type { Failure } from '../protocol/session';
import type { Item, View, ViewRequest } from '../protocol/view';
import { placeOf, type Setting } from './items';
import { brief, joined, plain } from './text';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 };
type Colour = keyof typeof COLOURS;

/** Gets only plain text. */
export type Paint = (colour: Colour, text: string) => string;

export const painter = (isColoured: boolean): Paint =>
  isColoured ? (colour, text) => `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : (_, text) => text;

const EVIDENCE_COLOURS = {
  recorded: 'green',
  proven: 'green',
  possible: 'yellow',
  inferred: 'magenta',
  declared: 'dim',
} as const;

const evidenceOf = ({ evidence }: Item, paint: Paint): string | undefined =>
  evidence && paint(EVIDENCE_COLOURS[evidence], `[${evidence}]`);

/** A write: its place, its source line, and the reason. */
function block(item: Item, paint: Paint): string[] {
  const offset = item.open && 'offset' in item.open ? item.open.offset : undefined;
  if (!item.place) return ['', paint('dim', `${item.label}: ask with --offset ${offset}`)];
  const heading = joined('  ', paint('cyan', item.place), evidenceOf(item, paint));
  return ['', heading, `    ${paint('bold', item.label)}`, `    ${item.detail ?? ''}`];
}

function row(item: Item, paint: Paint): string {
  const path = item.why?.view === 'lastWrite' ? item.why.path : undefined;
  return joined(
    '  ',
    item.place && paint('cyan', item.place),
    item.label,
    item.detail && paint('dim', `(${item.detail})`),
    evidenceOf(item, paint),
    item.open && paint('dim', '…'),
    path && paint('dim', plain(path)),
  );
}

/** With `chains`, an only child stays in its parent's column, so that a long chain does not run off the screen. */
function tree(items: readonly Item[], indent: string, chains: boolean, paint: Paint): string[] {
  return items.flatMap((item, index) => {
    const isLast = index === items.length - 1;
    const [branch, below] = chains && items.length === 1 ? ['← ', ''] : isLast ? ['└─ ', '   '] : ['├─ ', '│  '];
    return [
      paint('dim', indent + branch) + row(item, paint),
      ...tree(item.children ?? [], indent + below, chains, paint),
    ];
  });
}

const text = (lines: readonly string[]): string => lines.map((line) => `${line.trimEnd()}\n`).join('');

export function viewText(view: View, kind: ViewRequest['view'], paint: Paint): string {
  const isList = kind === 'lastWrite' || kind === 'writers';
  const items = isList
    ? view.items.flatMap((item) => block(item, paint))
    : tree(view.items, '', kind === 'slice', paint);
  const notes = view.notes.map((note) => `${paint('yellow', 'note:')} ${note}`);
  return text([
    paint('bold', view.title),
    ...(view.basis ? [paint('dim', `${view.basis}.`)] : []),
    ...(isList || items.length === 0 ? [] : ['']),
    ...items,
    ...(notes.length > 0 ? ['', ...notes] : []),
  ]);
}

export function failureText({ message, location, test }: Failure, setting: Setting, paint: Paint): string {
  return text([
    `${paint('red', test ? `${plain(test)} failed:` : 'The run failed:')} ${plain(message)}`,
    `${paint('cyan', placeOf(location, setting.base))}  ${brief(setting.lineAt(location))}`,
    '',
  ]);
}

const STATUS_COLOURS = { ok: 'green', warning: 'yellow', error: 'red' } as const;

export function diagnosisText({ checks }: Diagnosis, paint: Paint): string {
  const statusWidth = Math.max(...checks.map(({ status }) => status.length));
  const nameWidth = Math.max(...checks.map(({ name }) => name.length));
  const indent = ' '.repeat(statusWidth + nameWidth + 4);
  return text(
    checks.flatMap(({ name, status, message, details = [], fix }) => [
      joined(
        '  ',
        paint(STATUS_COLOURS[status], status.padEnd(statusWidth)),
        paint('bold', name.padEnd(nameWidth)),
        plain(message),
      ),
      ...details.map((detail) => indent + paint('dim', plain(detail))),
      ...(fix ? [`${indent}${paint('yellow', 'fix:')} ${plain(fix)}`] : []),
    ]),
  );
}
