// The values that a recorded statement worked on.
import { methodDescriptor } from '../../flow/descriptors';
import { signatureOf } from '../../flow/listing';
import type { TypeName } from '../../flow/types';
import type { Member } from '../../trace/sites';
import type { Step, Trace, TraceEvent } from '../../trace/trace';
import { showValue, type Reference } from '../../trace/values';
import { resultName } from './statement';

// More than a statement that a person wrote has.
const MAX_EVENTS = 100;

const signature = (member: Member): string => signatureOf({ ...member, ...methodDescriptor(member.descriptor) });

/** For a result, its call. */
const eventAt = (trace: Trace, step: Step): TraceEvent =>
  trace.siteAt(step).kind === 'result' ? trace.call(step) : trace.event(step);

function nameAt(trace: Trace, step: Step): string | undefined {
  const { kind, variable, member } = trace.siteAt(step);
  if (kind === 'readLocal') return variable?.name;
  if (kind === 'readField') return member?.name;
  return kind === 'result' && member ? resultName(signature(member)) : undefined;
}

function callAt(trace: Trace, step: Step): string | undefined {
  const { kind, member } = trace.siteAt(step);
  if (kind !== 'call' || !member) return undefined;
  const { target, args, result, thrown } = trace.call(step);
  const outcome = thrown ? ` threw ${showValue(thrown)}` : result ? ` returned ${showValue(result)}` : '';
  return `${target ? showValue(target) : member.owner}.${member.name}(${args.map(showValue).join(', ')})${outcome}`;
}

/** The event at `step`, and all that its statement read to get there. */
export function valuesAt(trace: Trace, step: Step): string {
  const steps = new Set([eventAt(trace, step).step]);
  for (const each of steps) {
    if (trace.siteAt(each).kind === 'result') steps.add(trace.call(each).step);
    else for (const producer of trace.producers(each)) if (producer !== undefined) steps.add(producer);
    if (steps.size > MAX_EVENTS) break;
  }
  const lines = [...steps].map((each) => {
    const name = nameAt(trace, each);
    const value = name === undefined ? undefined : trace.valueAt(each);
    return value ? `${name} = ${showValue(value)}` : callAt(trace, each);
  });
  return [...new Set(lines.filter((line) => line !== undefined))].join('\n');
}

/** The objects that the event at `step` works on. */
export function objectsAt(trace: Trace, step: Step): Reference[] {
  const { target, args } = eventAt(trace, step);
  return [target, ...args].filter((value) => value?.kind === 'object');
}

export function targetTypeAt(trace: Trace, step: Step): TypeName | undefined {
  const { target } = eventAt(trace, step);
  return target?.kind === 'object' ? target.type : undefined;
}
