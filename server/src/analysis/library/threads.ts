// Threads start in native code, so their bytecode does not show that they run anything.
import { CONSTRUCTOR } from '../../flow/classes';
import { inputsOf, type Call, type Exit, type Frame } from '../machine/frame';
import { escape } from '../machine/memory';
import { unknownValue } from '../machine/unknown';
import { cellOf } from '../state/cells';
import { NONE } from '../state/sets';
import { RUNNABLE } from '../state/slots';
import type { State } from '../state/state';
import { joinAll, NOTHING, singleObject } from '../state/values';
import { derived } from './boundary';
import { callFunction, eventually, joinThread } from './callbacks';
import { isApplicationCode, opaqueCall } from './opaque';

const THREAD = 'java.lang.Thread';
const RUN = { owner: THREAD, name: 'run', parameters: [], returns: 'void' };

// These hand work to other threads, and run what they are given at a moment of their own.
const SCHEDULERS = [
  'java.util.concurrent.Executor',
  'java.util.concurrent.Executors',
  'java.util.concurrent.CompletionService',
  'java.util.Timer',
  'java.lang.Thread$Builder',
  'java.util.concurrent.ForkJoinTask',
];

function threadCall(frame: Frame, state: State, call: Call): Exit | undefined | false {
  const { method, receiver, args } = call;
  if (!receiver) return false;
  const done = { state, value: NOTHING };
  const thread = singleObject(receiver);
  if (method.name === CONSTRUCTOR) {
    const task = args[method.parameters.indexOf('java.lang.Runnable')] ?? NOTHING;
    for (const object of receiver.objects) state.setCell(object, RUNNABLE, cellOf(task, NONE));
    return done;
  }
  if (method.name === 'run') {
    const task = joinAll(receiver.objects.map((object) => state.cell(object, RUNNABLE).value));
    return callFunction(frame, state, task, [], 'java.lang.Runnable');
  }
  if (method.name === 'start') {
    escape(state, receiver);
    return eventually(
      frame,
      state,
      (inner, entry) => frame.run.call(inner, entry, { method: RUN, dispatch: 'virtual', receiver, args: [] }),
      thread,
    );
  }
  if (method.name !== 'join') return false;
  if (thread && args.length === 0) joinThread(frame, state, thread);
  return { state, value: derived(unknownValue(frame, method.returns)) };
}

/** False for a call that has nothing to do with other threads. */
export function concurrentCall(frame: Frame, state: State, call: Call): Exit | undefined | false {
  const { world } = frame.run;
  const { owner } = call.method;
  if (world.is(owner, THREAD)) {
    const exit = threadCall(frame, state, call);
    return exit === false
      ? opaqueCall(
          frame,
          state,
          call,
          call.args.some(({ objects }) => objects.length > 0),
        )
      : exit;
  }
  const getsCode = inputsOf(call).some(({ objects }) =>
    objects.some((object) => object.traits.closure && isApplicationCode(frame, object)),
  );
  const schedules =
    SCHEDULERS.some((type) => world.is(owner, type)) ||
    (getsCode && world.is(owner, 'java.util.concurrent.CompletionStage'));
  return schedules && opaqueCall(frame, state, call);
}
