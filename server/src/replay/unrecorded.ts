// Application code that ran unrecorded, and so may have written without a trace.
import { memo } from '../base/memo';
import type { Span } from '../base/text';
import { readableBody, type MethodInfo } from '../flow/classes';
import type { Instruction } from '../flow/code';
import type { Site } from '../trace/sites';
import type { Gap, Step } from '../trace/trace';
import type { Run } from './run';
import type { Cell } from './writes';

export interface Suspect {
  readonly gap: Gap;
  /** Absent where the class has no source in the workspace. */
  readonly at?: Span;
}

const outermost = (method: MethodInfo): MethodInfo => (method.enclosing ? outermost(method.enclosing) : method);

function storesOf({ program, hierarchy }: Run, gap: Gap, cell: Cell): (Span | undefined)[] {
  const owner = program.classNamed(gap.className);
  if (!owner?.span) return [undefined];
  const isStore = (each: Instruction): boolean =>
    cell.kind === 'element'
      ? each.op === 'putElement' && !each.origin?.isImplied
      : each.op === 'putField' &&
        each.field.name === cell.field.name &&
        (hierarchy.field(each.field)?.owner ?? cell.field.owner) === cell.field.owner;
  const isInGap = (method: MethodInfo): boolean =>
    gap.method === undefined ||
    outermost(method).name.replace('<fields>', '<init>') === gap.method ||
    (method.enclosing !== undefined && gap.method.startsWith('lambda$'));
  return program
    .methodsIn(owner.span)
    .filter((method) => method.owner === owner.name && isInGap(method))
    .flatMap((method) => readableBody(method)?.instructions.filter(isStore) ?? [])
    .map(({ origin }) => origin?.anchor);
}

/** A call into these cannot reach the application unless it is given one of its objects. */
const isInert = ({ member }: Site, types: readonly string[]): boolean =>
  /^java\.(lang|io|math)\.[A-Z]/.test(member?.owner ?? '') &&
  types.every((type) => /^java\.(lang|io)\.(?!Thread|reflect)|^[a-z]+$/.test(type));

// Past this many calls, one of them is taken to have run unrecorded code.
const MAX_CALLS_CHECKED = 500;
const callSites = new WeakMap<object, readonly number[]>();

/** Whether control can have passed through unrecorded code between two steps. */
function mayHaveLeft({ trace }: Run, after: Step, before: Step): boolean {
  if (trace.threads.length > 1 || before >= trace.steps) return true;
  const sites = memo(callSites, trace, () =>
    trace.classes.flatMap(({ methods }) =>
      methods.flatMap((method) =>
        method.sites.flatMap(({ id, kind }) => (kind === 'call' || kind === 'enter' ? id : [])),
      ),
    ),
  );
  let checked = 0;
  for (const step of trace.find({ sites, after, before })) {
    if (++checked > MAX_CALLS_CHECKED) return true;
    if (trace.siteAt(step).kind === 'enter') {
      const caller = trace.caller(step);
      if (caller === undefined || trace.call(caller).callee !== step) return true;
      continue;
    }
    const { callee, site, target, args } = trace.call(step);
    const types = [target, ...args].flatMap((value) => (value && value.kind !== 'null' ? value.type : []));
    if (callee === undefined && site.dispatch !== 'lambda' && site.dispatch !== 'dynamic' && !isInert(site, types))
      return true;
  }
  // The store's frame may have returned into such code.
  for (let frame = trace.event(after).frame; (trace.exit(frame) ?? Infinity) < before;) {
    const caller = trace.caller(frame);
    if (caller === undefined || trace.call(caller).callee !== frame) return true;
    frame = trace.event(caller).frame;
  }
  return false;
}

/** The unrecorded stores that can have replaced what a cell held at `after`. */
export function suspectsOf(run: Run, cell: Cell, after: Step | undefined, before: Step): Suspect[] {
  const suspects = run.trace.gaps.flatMap((gap) => storesOf(run, gap, cell).map((at) => ({ gap, at })));
  return suspects.length > 0 && (after === undefined || mayHaveLeft(run, after, before)) ? suspects : [];
}
