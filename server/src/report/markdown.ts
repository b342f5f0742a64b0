import type { Item, View } from '../protocol/view';
import { joined, plain } from './text';

export interface Report {
  readonly text: string;
  /** By line, from 0. */
  readonly items: readonly (Item | undefined)[];
}

/** An underscore inside a word is no emphasis, and reports are often read unrendered, so that one is left alone. */
export const prose = (text: string): string =>
  plain(text).replace(/[\\`*[\]<>&~|$#]|(?<![\p{L}\d])_|_(?![\p{L}\d])|^[-+=]|(?<=^\d+)[.)]|:(?=\/\/)/gu, '\\$&');

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = text.includes('`') ? ' ' : '';
  return fence + padding + plain(text) + padding + fence;
}

export function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}java\n${plain(text)}\n${fence}`;
}

/** The links' targets stand at the end, so that the list reads well unrendered. */
export function markdownReport(view: View, advice: string): Report {
  const lines: string[] = [];
  const items: (Item | undefined)[] = [];
  const targets: string[] = [];
  const add = (line: string, item?: Item): void => {
    lines.push(line);
    items.push(item);
  };
  const link = ({ location, place }: Item): string | undefined => {
    if (!location || !place) return undefined;
    targets.push(`[${targets.length + 1}]: <${location.uri}#L${location.range.start.line + 1}>`);
    return `[${prose(place)}][${targets.length}]`;
  };
  const list = (item: Item, indent: string): void => {
    const evidence = item.evidence && `(${item.evidence})`;
    add(`${indent}- ${joined(' ', link(item), item.label && code(item.label), evidence, item.open && '…')}`, item);
    if (item.detail) add(`${indent}  ${prose(item.detail)}`, item);
    for (const child of item.children ?? []) list(child, `${indent}  `);
  };
  const paragraph = (text: string): void => ['', text].forEach((line) => add(line));

  add(`# ${prose(view.title)}`);
  if (view.basis) paragraph(`${prose(view.basis)}.`);
  if (view.items.length > 0) add('');
  for (const item of view.items) list(item, '');
  for (const note of view.notes) paragraph(`> ${prose(note)}`);
  paragraph(advice);
  return { text: [...lines, '', ...targets, ''].join('\n'), items };
}
