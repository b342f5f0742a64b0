// A file that the program writes and reads back is storage, known by its path.
import { readsFile, type FileModel } from '../../contracts/models';
import { isNotice } from '../../trace/notices';
import type { Site } from '../../trace/sites';
import type { Call, Step } from '../../trace/trace';
import { objectOf, type Value } from '../../trace/values';
import { isTrue, type CallLog } from './log';
import { opaqueCalls } from './opaque';
import { decided, type Verdict } from './verdict';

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
  const sites = log.sitesWith(stream.id, (site) => log.calleeAt(site).convention !== 'flushes');
  for (const { id, dispatch } of sites) {
    const [call] = log.calls({ object: stream.id, sites: [id], before, backward: true });
    if (call) last = Math.max(last, dispatch === 'new' ? lastOutput(log, call, before, depth + 1) : call.step);
  }
  return last;
}

/** Who last wrote, created or deleted a file, among the application's own calls for that. */
function byOwnCalls(log: CallLog, read: Call, { path: pathArgument, does: reading }: FileModel): Verdict {
  const path = objectOf(read.args[pathArgument])?.text ?? '';
  const setsWhatIsRead = ({ member }: Site): boolean => member?.name.slice(1) === read.site.member?.name.slice(1);
  const sites = log.modelledSites(
    (model, site) =>
      model.is === 'file' &&
      !readsFile(model) &&
      model.does !== 'invent' &&
      (model.does !== 'mark' || (reading === 'inspect' && setsWhatIsRead(site))),
  );
  let earliest: Verdict | undefined;
  let count = 0;
  for (const call of log.calls({ sites: sites.map(({ id }) => id), before: read.step, backward: true })) {
    const { model } = log.calleeOf(call);
    if (++count > MAX_FILE_CALLS) break;
    if (model?.is !== 'file' || call.thrown) continue;
    const writer = call.step;
    if (model.does === 'move' && names(call.args[0], path)) return earliest ?? decided('file', writer, 'removed');
    if (!names(call.args[model.path], path)) continue;
    if (model.does === 'delete') {
      if (!call.result || isTrue(call.result)) return earliest ?? decided('file', writer, 'removed');
    } else if (model.does === 'create') return decided('file', writer, 'created');
    else if (reading === 'inspect') return decided('file', writer, 'changed', model.does === 'mark');
    else if (reading === 'exists') earliest = decided('file-first-written', writer, 'added', false);
    else if (model.does !== 'open') return decided('file', writer, model.does === 'write' ? 'stored' : 'copied');
    else {
      const note = 'The file was written through a stream, which may have held back what it was given.';
      return { ...decided('file-stream', lastOutput(log, call, read.step), 'stored', false), note };
    }
  }
  const made = log.producerOf(objectOf(read.args[pathArgument])?.id ?? 0);
  const making = made && log.calleeOf(made).model;
  if (making?.is === 'file' && making.does === 'invent') return decided('file', made?.step, 'created');
  return (
    earliest ?? {
      ...decided('file-from-outside', read.step, 'computed', false),
      note: `The recorded code did not write ${path}.`,
    }
  );
}

/** Who last wrote, created or deleted the file that a call reads or looks for. */
export function fileWriter(log: CallLog, read: Call, model: FileModel): Verdict {
  const { trace } = log;
  const own = byOwnCalls(log, read, model);
  const path = objectOf(read.args[model.path])?.text ?? '';
  const sites = trace.standIns.flatMap((site) =>
    isNotice(site, 'writeFile') || isNotice(site, 'deleteFile') ? site.id : [],
  );
  for (const notice of log.calls({
    sites,
    after: own.writer === read.step ? undefined : own.writer,
    before: read.step,
    backward: true,
  })) {
    const around = log.callAround(notice);
    if (!around || !names(notice.args[0], path) || log.calleeOf(around).model) continue;
    if (isNotice(notice.site, 'deleteFile')) return decided('file-by-library', around.step, 'removed');
    if (model.does === 'exists' && own.isSure && own.role !== 'removed') continue;
    // `mapper.writeValue(file, value)`. A library that keeps the file open can write to it in any later call.
    return {
      ...decided('file-by-library', around.step, 'changed'),
      doubts: opaqueCalls(log, around.end, read.step).calls,
    };
  }
  return own;
}
