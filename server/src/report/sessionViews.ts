import type { Diagnosis } from '../protocol/doctor';
import type { Status } from '../protocol/session';
import type { Item, View } from '../protocol/view';
import { itemOf, shortPath, type Setting } from './items';
import { count, joined } from './text';

export function statusView({ label, recording, recordings, model, notes }: Status, setting: Setting): View {
  const items: Item[] = [];
  if (recording) {
    const { file, command, startedAt, steps, exitStatus, tests } = recording;
    const detail = joined(
      ', ',
      `in use: ${command.join(' ')}`,
      new Date(startedAt).toLocaleString(),
      count(steps, 'step'),
      tests.length > 0 && count(tests.length, 'test'),
      exitStatus !== undefined && `exit status ${exitStatus}`,
    );
    const failed = tests.filter((test) => test.failed);
    const children = failed.map(({ name }) =>
      itemOf({ label: name, detail: 'failed', why: { view: 'failure', test: name } }, setting),
    );
    items.push(
      itemOf({ label: shortPath(file, setting.base), detail, ...(failed.length > 0 && { children }) }, setting),
    );
  }
  for (const file of recordings)
    if (file !== recording?.file) items.push(itemOf({ label: shortPath(file, setting.base), load: file }, setting));
  const source = recording ? 'Answers come from the recording, then from analysis' : 'Answers come from analysis';
  return { title: label, basis: joined(', then from ', source, model && `the model ${model}`), items, notes };
}

export function doctorView({ checks }: Diagnosis, setting: Setting): View {
  const items = checks.map(({ name, status, message, details = [], fix }) => {
    const children = [...details, ...(fix ? [`Fix: ${fix}`] : [])].map((detail) =>
      itemOf({ label: '', detail }, setting),
    );
    return itemOf({ label: `${name}: ${status}`, detail: message, ...(children.length > 0 && { children }) }, setting);
  });
  const faults = checks.filter(({ status }) => status !== 'ok').length;
  return { title: faults > 0 ? `${count(faults, 'thing')} to look at` : 'Everything is in order', items, notes: [] };
}
