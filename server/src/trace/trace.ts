import type { TypeName } from '../flow/types';
import type { RecordedClass, RecordedSource, Site, SiteId } from './sites';
import type { ObjectId, Value } from './values';

/** An event's place in the recording, from 0: the order in which events were logged, over all threads, JVM after JVM. */
export type Step = number;

export interface RecordedThread {
  /** Of its `Thread` object. */
  readonly id: ObjectId;
  readonly name: string;
  readonly jvm: number;
}

/** Made on request. `SiteKind` says which parts each kind has. */
export interface TraceEvent {
  readonly step: Step;
  readonly site: Site;
  readonly thread: RecordedThread;
  /** The `enter` of the method execution that it belongs to. An `enter` is its own frame. */
  readonly frame: Step;
  readonly target?: Value;
  readonly index?: number;
  readonly args: readonly Value[];
  readonly value?: Value;
}

export interface Call extends TraceEvent {
  /** Its `result`, or the `catch` or `unwind` that its exception reached. Absent if the recording ends first. */
  readonly end?: Step;
  /** For a constructor, the new object. */
  readonly result?: Value;
  readonly thrown?: Value;
  /**
   * The `enter` of the recorded method that it ran directly, or as the body of the lambda or method reference that is
   * its receiver. Absent for a library call.
   */
  readonly callee?: Step;
}

/** Every part that is given must hold. Stretches of the recording that cannot match are skipped unread. */
export interface Search {
  readonly sites?: readonly SiteId[];
  /** The event's `target`. */
  readonly target?: ObjectId;
  /** The `index` of an element access; needs `target`. */
  readonly index?: number;
  /** This very object is the event's `target`, `value` or one of its `args`. */
  readonly object?: ObjectId;
  /** The event's `target`, `value` or one of its `args` has the same `valueKey`. */
  readonly equalTo?: Value;
  readonly frame?: Step;
  readonly thread?: ObjectId;
  /** Neither bound is included. */
  readonly after?: Step;
  readonly before?: Step;
  /** Latest first. */
  readonly backward?: boolean;
}

/** Both steps are included. */
export interface Stretch {
  readonly first: Step;
  readonly last: Step;
  /** Threads whose events do not count. */
  readonly except: ReadonlySet<ObjectId>;
}

export interface TestRun {
  readonly className: TypeName;
  /** Empty where the class as a whole failed, as in its set-up. */
  readonly method: string;
  /** The test method's `enter`; if that was never reached, the first event of its set-up. */
  readonly start: Step;
  /** Where its framework said that it began, which is before most set-up. */
  readonly announced?: Step;
  /** The one that reported it, else the one that it ran on. */
  readonly thread: ObjectId;
  /** Its last event, tear-down included. */
  readonly end: Step;
  /**
   * The `unwind` that made it fail. Where the framework found the fault itself, such as an expected exception that did
   * not come, the test method's last event.
   */
  readonly failure?: Step;
  /** What the framework reported, where that is not what the application threw. */
  readonly verdict?: Value;
}

/** Application code that ran unrecorded. Calls into it look like library calls. */
export interface Gap {
  readonly className: TypeName;
  readonly method?: string;
  /** A sentence for a person. */
  readonly reason: string;
}

export interface Jvm {
  readonly javaHome: string;
  readonly javaVersion: string;
  /** Its class path and module path, and wherever else it loaded recorded classes from. */
  readonly classPath: readonly string[];
  readonly firstStep: Step;
  /** Every store that unrecorded code made through a door has a stand-in. False in a recording of format 1. */
  readonly observes: boolean;
  /** `limit`: it went on unrecorded past the size limit, or for lack of memory. `cut`: it was killed, or the disk was full. */
  readonly ending: 'exit' | 'limit' | 'cut';
}

/** What was done to a collection before the application knew it. */
export interface Past {
  /** The application's `call` during which it was made, and last changed. Absent if there was none, or that is not known. */
  readonly made?: Step;
  readonly changed?: Step;
}

export interface RunInfo {
  readonly command: readonly string[];
  readonly root: string;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  readonly exitStatus?: number;
}

/** An open recording. `openTrace` in ./open makes one. */
export interface Trace {
  readonly file: string;
  readonly bytes: number;
  readonly run: RunInfo;
  readonly jvms: readonly Jvm[];
  /** The number of events. */
  readonly steps: number;
  readonly classes: readonly RecordedClass[];
  /** The store or call in each stand-in for unrecorded code. */
  readonly standIns: readonly Site[];
  readonly sources: readonly RecordedSource[];
  readonly threads: readonly RecordedThread[];
  readonly tests: readonly TestRun[];
  /** The `unwind` events whose exception ended a thread. */
  readonly uncaught: readonly Step[];
  readonly gaps: readonly Gap[];
  /** Sentences on what the recording lacks as a whole: it hit the size limit, or was cut short. */
  readonly notes: readonly string[];
  /** Searches call it before each block that they read. Set it to the request's `Task.checkpoint`. */
  checkpoint: () => void;

  site(id: SiteId): Site;
  /** How many events of the site the recording has. */
  executions(id: SiteId): number;
  /**
   * Whether the detail of some events between two steps was given up for room. With `sites`, whether one of those ran
   * there. Such a stretch keeps the frames and calls that reach out of it, and its last stores into static fields.
   */
  omits(after: Step, before: Step, sites?: readonly SiteId[]): boolean;
  /** Whether the object was there during such a stretch before a step, so that its past is not all in the recording. */
  outlivedOmission(object: ObjectId, before: Step): boolean;
  /** The sites that ran in a stretch, each with a step at or soon after its last execution there. */
  coverage(stretch: Stretch): ReadonlyMap<SiteId, Step>;
  /** Every class and interface that a run-time type extends, itself first and superclasses before interfaces. */
  supertypes(type: TypeName): readonly TypeName[];
  object(id: ObjectId): Value;
  /** Present only for a collection that is watched: from its first event on, every change to it is a call in the log. */
  pastOf(id: ObjectId): Past | undefined;
  /** The JVM in which a step was taken. */
  jvmAt(step: Step): Jvm;

  siteAt(step: Step): Site;
  event(step: Step): TraceEvent;
  /** Lazy: stop iterating to stop the work. */
  find(search: Search): Iterable<Step>;
  first(search: Search): Step | undefined;
  /**
   * The `call` sites that had this object as receiver or argument. Lazy, and quick however often they ran. To rule out a
   * busy site for a long-lived object takes many blocks, so `accepts` is asked first.
   */
  callSitesWith(object: ObjectId, accepts?: (site: Site) => boolean): Iterable<Site>;

  /** How many stretches of about 64 KB a search for the object before a step has to read, at most. */
  spread(object: ObjectId, before: Step): number;

  /** For each of the site's `operands`, the event that produced it this time. */
  producers(step: Step): readonly (Step | undefined)[];
  /** The event's `value`; for a `readLocal` or `convert`, the value that it passed on. */
  valueAt(step: Step): Value | undefined;
  /** The last `writeLocal` to a slot of the frame before a step; else, for a parameter or `this`, the frame's `enter`. Undefined if it may have been given up. */
  localWrite(frame: Step, slot: number, before: Step): Step | undefined;
  /** The frame's event before or after this one, passing over whatever it called. */
  previousInFrame(step: Step): Step | undefined;
  nextInFrame(step: Step): Step | undefined;

  /** Takes a `call`, or its `result`. */
  call(step: Step): Call;
  /** The `enter` of each recorded method that ran directly under a call: its callee, callbacks, class initialisers. */
  entered(call: Step): Iterable<Step>;
  /** The stores and calls of the stand-ins directly under a call: what its library was seen to do. */
  observed(call: Step): Iterable<Step>;
  /** The `call` under which a frame was entered, directly or through a library. Absent for a thread's first frame. */
  caller(frame: Step): Step | undefined;
  /** The `return` or `unwind` of a frame. */
  exit(frame: Step): Step | undefined;
  /**
   * For a `catch` or `unwind`: the site of the same frame that raised the exception, with the events that produced its
   * operands. A `call` or `throw` has an event of its own, `step`; a failed read, write, cast or division has none.
   */
  faultOf(step: Step): { site: Site; step?: Step; producers: readonly (Step | undefined)[] } | undefined;
  /** What the agent's `Snapshots` wrote before a `call`, or after it (at the call's `end`). */
  snapshot(step: Step): readonly Value[] | undefined;
  /** Latest first, the events before a step whose snapshots name an object. */
  snapshotsWith(object: ObjectId, before: Step): Iterable<Step>;

  /**
   * Whether the first event certainly took effect before the second began. A read or write takes effect between its
   * thread's previous event and its own step; a call, between its step and its end. Hand-offs by start, join, locks,
   * volatile fields, queues and futures order the accesses around them.
   */
  precedes(first: Step, second: Step): boolean;
  /** The field and element accesses and the calls of other threads that neither precede this event nor follow it. */
  overlapping(step: Step): Iterable<Step>;

  close(): void;
}
