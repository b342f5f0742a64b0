// A file that the program writes and reads back is storage, known by its path.
import { readsFile, type FileModel } from '../../contracts/models';
import type { Site } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import type { Value } from '../../trace/values';
import { isTrue, objectOf, type CallLog } from './log';
import type { Verdict } from './verdict';

// Writes to other files that are passed over before the search gives up.
const MAX_FILE_CALLS = 100_000;
// A file stream is rarely wrapped more deeply.
const MAX_WRAPPERS = 4;

/** A path that was given as text is relative to a working directory that the recording does not name. */
function names(value: Value | undefined, path: string): boolean {
  const text = objectOf(value)?.text;
  return text !== undefined && (text === path || path.endsWith(`/${text.replace(/^\.\//, '')}`));
}

/** The last call that wrote to a stream, or to one that wraps it. */
function lastOutput(log: CallLog, opening: Call, before: Step, depth = 0): Step {
  const stream = objectOf(opening.result);
  let last = depth === 0 ? opening.step : -1;
  if (!stream || depth > MAX_WRAPPERS) return last;
  const sites = log
    .sitesWith(stream.id)
    .filter(({ member }) => !/^(close|flush|force|addSuppressed)$/.test(member?.name ?? ''));
  for (const { id, dispatch } of sites) {
    const [call] = log.calls({ object: stream.id, sites: [id], before, backward: true });
    if (call) last = Math.max(last, dispatch === 'new' ? lastOutput(log, call, before, depth + 1) : call.step);
  }
  return last;
}

/** Who last wrote, created or deleted the file that a call reads or looks for. */
export function fileWriter(log: CallLog, read: Call, { path: pathArgument, does: reading }: FileModel): Verdict {
  const path = objectOf(read.args[pathArgument])?.text ?? '';
  const setsWhatIsRead = ({ member }: Site): boolean => member?.name.slice(1) === read.site.member?.name.slice(1);
  const sites = log.modelledSites(
    (model, site) =>
      model.is === 'file' &&
      !readsFile(model) &&
      (model.does !== 'mark' || (reading === 'inspect' && setsWhatIsRead(site))),
  );
  let earliest: Verdict | undefined;
  let count = 0;
  for (const call of log.calls({ sites: sites.map(({ id }) => id), before: read.step, backward: true })) {
    const { model } = log.calleeOf(call);
    if (++count > MAX_FILE_CALLS) break;
    if (model?.is !== 'file' || call.thrown) continue;
    const writer = call.step;
    if (model.does === 'move' && names(call.args[0], path))
      return earliest ?? { writer, role: 'removed', isSure: true };
    if (!names(call.args[model.path], path)) continue;
    if (model.does === 'delete') {
      if (!call.result || isTrue(call.result)) return earliest ?? { writer, role: 'removed', isSure: true };
    } else if (model.does === 'create') return { writer, role: 'created', isSure: true };
    else if (reading === 'inspect') return { writer, role: 'changed', isSure: model.does === 'mark' };
    else if (reading === 'exists') earliest = { writer, role: 'added', isSure: false };
    else if (model.does !== 'open') return { writer, role: model.does === 'write' ? 'stored' : 'copied', isSure: true };
    else {
      const note = 'The file was written through a stream, which may have held back what it was given.';
      return { writer: lastOutput(log, call, read.step), role: 'stored', isSure: false, note };
    }
  }
  const made = log.producerOf(objectOf(read.args[pathArgument])?.id ?? 0);
  if (made?.site.member?.name.startsWith('createTemp')) return { writer: made.step, role: 'created', isSure: true };
  return (
    earliest ?? { writer: read.step, role: 'computed', isSure: false, note: `The recorded code did not write ${path}.` }
  );
}
