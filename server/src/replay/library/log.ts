// The recording's library calls, each with what is written down about its method.
import { memo } from '../../base/memo';
import { STATELESS_BASES } from '../../contracts/conventions';
import type { Contract } from '../../contracts/contract';
import {
  conventionOf,
  FUTURE,
  isGeneratedName,
  isValueClass,
  partInFuture,
  type Convention,
} from '../../contracts/conventions';
import { contractOf, isPlatformClass, containerKindOf } from '../../contracts/lookup';
import { modelOf, type Model } from '../../contracts/models';
import { CONSTRUCTOR, type ClassSource, type FieldInfo, type MethodInfo } from '../../flow/classes';
import type { MethodRef } from '../../flow/code';
import { Hierarchy } from '../../flow/hierarchy';
import { isArray, isValueType, OBJECT, shortName, type TypeName } from '../../flow/types';
import { isNotice } from '../../trace/notices';
import type { RecordedMethod, Site, SiteId, SiteKind } from '../../trace/sites';
import type { Call, Search, Step, Trace, TraceEvent } from '../../trace/trace';
import { objectOf, isEqualByText, type ObjectId, type Reference, type Value } from '../../trace/values';
import { methodAt } from '../calls';
import { lambdaHost, RunClasses } from './classes';

export interface Callee {
  /** As the call names it. */
  readonly method: MethodRef;
  /** The code that ran, where it can be found. */
  readonly target?: MethodInfo;
  readonly contract?: Contract;
  readonly model?: Model;
  readonly convention?: Convention;
  /** For a person: `HashMap.put`, `new ArrayList`. */
  readonly title: string;
}

/** For a `java.lang.reflect.Field`: its class and name, with a dot between. */
const reflectedName = (value: Value | undefined): string | undefined =>
  value?.kind === 'object' && value.type === 'java.lang.reflect.Field' ? value.text : undefined;

export const isConstruction = ({ site }: TraceEvent): boolean => site.dispatch === 'new' || site.dispatch === 'chain';

/** The receiver, which for a constructor is the new object, then the arguments. */
export function operandsOf(call: Call): readonly Value[] {
  const receiver = isConstruction(call) ? call.result : call.target;
  return receiver ? [receiver, ...call.args] : call.args;
}

export const isTrue = (value: Value | undefined): boolean =>
  value !== undefined && value.kind !== 'null' && (value.kind === 'object' || Boolean(value.value));

/** A call that throws or says `false` has most likely stored nothing. */
export const hasFailed = ({ result, thrown }: Call): boolean =>
  thrown !== undefined || (result?.kind === 'primitive' && result.value === false);

/** Stand-ins that are not about anything that the application holds. */
const isAside = (site: Site): boolean => isNotice(site) || site.method.isInner === true;

// An object in more events than this is hot.
const FEW_EVENTS = 200;

export class CallLog {
  readonly classes: RunClasses;
  readonly hierarchy: Hierarchy;
  private readonly callees = new Map<Site, Map<TypeName | undefined, Callee>>();
  private readonly sitesByKind = new Map<SiteKind, readonly Site[]>();
  private modelled?: readonly (readonly [Site, Model])[];
  private readonly fewSites = new Map<ObjectId, readonly Site[] | undefined>();
  private readonly ownSites = new Map<SiteId, boolean>();
  private readonly firstEvents = new Map<ObjectId, TraceEvent | undefined>();

  constructor(
    readonly trace: Trace,
    libraries: ClassSource,
  ) {
    this.classes = new RunClasses(trace, libraries);
    this.hierarchy = new Hierarchy(this.classes);
  }

  /** The sites of a kind that ran, with the stand-ins for stores and for calls on collections. */
  sites(kind: SiteKind): readonly Site[] {
    const { trace } = this;
    return memo(this.sitesByKind, kind, () =>
      [...trace.classes.flatMap(({ methods }) => methods.flatMap(({ sites }) => sites)), ...trace.standIns].filter(
        (site) => site.kind === kind && !isAside(site) && trace.executions(site.id) > 0,
      ),
    );
  }

  /** The changes that were seen of a collection inside a library's object. */
  innerChanges(id: ObjectId, before: Step): Call[] {
    const sites = this.trace.standIns.flatMap((site) => (site.method.isInner ? site.id : []));
    return [...this.calls({ sites, target: id, before })];
  }

  /** For an event of a stand-in, the application's call in progress. */
  callAround({ site, frame }: TraceEvent): Call | undefined {
    const step = site.method.isStandIn ? this.trace.caller(frame) : undefined;
    return step === undefined ? undefined : this.trace.call(step);
  }

  /** The call sites that name a method with a written model. It loads no class. */
  modelledSites(accepts: (model: Model, site: Site) => boolean): Site[] {
    this.modelled ??= this.sites('call').flatMap((site): [Site, Model][] => {
      const model = site.dispatch === 'lambda' || site.dispatch === 'dynamic' ? undefined : modelOf(methodAt(site));
      return model ? [[site, model]] : [];
    });
    return this.modelled.flatMap(([site, model]) => (accepts(model, site) ? [site] : []));
  }

  calleeOf({ site, target }: TraceEvent): Callee {
    return this.calleeAt(site, target?.kind === 'null' ? undefined : target?.type);
  }

  /** `receiver` is the receiver's class at run time, where it is known. */
  calleeAt(site: Site, receiver?: TypeName): Callee {
    let atSite = this.callees.get(site);
    if (!atSite) this.callees.set(site, (atSite = new Map()));
    let callee = atSite.get(receiver);
    if (!callee) atSite.set(receiver, (callee = this.resolve(site, receiver)));
    return callee;
  }

  /** The library calls among the events at some call sites. */
  *calls(search: Search & { readonly sites: readonly SiteId[] }): Iterable<Call> {
    const sites = search.sites.filter((id) => !this.staysInApplication(id));
    if (sites.length === 0) return;
    for (const step of this.trace.find({ ...search, sites })) {
      const call = this.trace.call(step);
      if (call.callee === undefined) yield call;
    }
  }

  /** The sites at which an object was handed to a library, or bound to a reference to a library's method. */
  sitesWith(id: ObjectId, accepts?: (site: Site) => boolean): Site[] {
    return [...this.handovers(id, accepts)];
  }

  isHandedOver(id: ObjectId): boolean {
    const [site] = this.handovers(id);
    return site !== undefined;
  }

  isLibraryReference({ dispatch, member }: Site): boolean {
    return dispatch === 'lambda' && member !== undefined && !this.classes.isRecorded(member.owner);
  }

  /** The field that a `java.lang.reflect.Field` stands for. */
  reflectedField(value: Value | undefined): FieldInfo | undefined {
    const text = reflectedName(value);
    const dot = text?.lastIndexOf('.');
    return text !== undefined && dot
      ? this.hierarchy.field({ owner: text.slice(0, dot), name: text.slice(dot + 1) })
      : undefined;
  }

  partInFuture(site: Site): ReturnType<typeof partInFuture> {
    const method = methodAt(site);
    return this.hierarchy.isSubtype(method.owner, FUTURE) ? partInFuture(method) : undefined;
  }

  /** Where the application first met an object. */
  firstEvent(id: ObjectId): TraceEvent | undefined {
    return memo(this.firstEvents, id, () => {
      for (const step of this.trace.find({ object: id }))
        if (!this.trace.siteAt(step).method.isInner) return this.trace.event(step);
      return undefined;
    });
  }

  /** Whether one of the application's objects was constructed or allocated, and so began with its defaults. A clone did not. */
  isBornBlank(id: ObjectId): boolean {
    const { site } = this.firstEvent(id) ?? {};
    return (
      site !== undefined &&
      (site.kind === 'enter' ? site.method.name === CONSTRUCTOR : isNotice(site, 'allocateInstance'))
    );
  }

  /** The library call that first gave an object to the application, as its result, through a callback or by a store. */
  producerOf(id: ObjectId): Call | undefined {
    const first = this.firstEvent(id);
    const step =
      first?.site.kind === 'enter' || first?.site.method.isStandIn
        ? this.trace.caller(first.frame)
        : first?.site.kind === 'result'
          ? first.step
          : undefined;
    const call = step === undefined ? undefined : this.trace.call(step);
    return call?.callee === undefined ? call : undefined;
  }

  /** The `super(…)` that ran a library's constructor on one of the application's objects. */
  superConstructionOf(id: ObjectId): Call | undefined {
    const object = objectOf(this.trace.object(id));
    if (!object || !this.extendsLibrary(object.type) || !this.classes.isRecorded(object.type)) return undefined;
    const isChain = ({ dispatch, member }: Site): boolean =>
      dispatch === 'chain' && !this.classes.isRecorded(member?.owner ?? OBJECT);
    const sites = this.sites('call')
      .filter(isChain)
      .map((site) => site.id + 1);
    const step = sites.length === 0 ? undefined : this.trace.first({ object: id, sites });
    return step === undefined ? undefined : this.trace.call(step);
  }

  /** Whether an object came from a factory such as `List.of` or `emptyMap`, whose result nothing can change. */
  isUnmodifiable(id: ObjectId): boolean {
    const producer = this.producerOf(id);
    const effects = producer?.site.dispatch === 'static' ? this.calleeOf(producer).contract?.effects : undefined;
    return effects?.length === 1 && effects[0].does === 'create' && !effects[0].isModifiable;
  }

  /** Whether an object keeps what it was made with: each of its fields is final, and none is an array or a container. */
  isImmutable(type: TypeName): boolean {
    if (isValueType(type) || isEqualByText(type) || isValueClass(type)) return true;
    const isFixed = ({ isStatic, isFinal, type: held }: FieldInfo): boolean =>
      isStatic || (isFinal && !containerKindOf(held, this.hierarchy));
    const { classes } = this.hierarchy.ancestry(type);
    const isKnown = !isGeneratedName(type) && !this.classes.missing.has(type) && !this.classes.isRecorded(type);
    return isKnown && !containerKindOf(type, this.hierarchy) && classes.every(({ fields }) => fields.every(isFixed));
  }

  /** False for an object of the application whose every field the recording follows. */
  hasLibraryState({ id, type }: Reference): boolean {
    if (!this.classes.isRecorded(type)) return true;
    const made = lambdaHost(type) === undefined ? undefined : this.producerOf(id);
    return made ? this.isLibraryReference(made.site) : this.extendsLibrary(type);
  }

  /** Whether a class is the JDK's, or extends one and overrides none of its methods. */
  behavesAsPlatform(type: TypeName): boolean {
    const found = this.classes.classNamed(type);
    if (!found?.superclass || !this.classes.isRecorded(type)) return isPlatformClass(type);
    const { superclass: owner, methods } = found;
    const overrides = methods.some(
      ({ name, parameters, returns }) =>
        !name.startsWith('<') && this.hierarchy.method({ owner, name, parameters, returns }),
    );
    return !overrides && this.behavesAsPlatform(owner);
  }

  /** Whether a class of the application inherits state from a library. */
  extendsLibrary(type: TypeName): boolean {
    for (let next: TypeName | undefined = type; next; next = this.classes.classNamed(next)?.superclass)
      if (!this.classes.isRecorded(next)) return !STATELESS_BASES.has(next);
    return false;
  }

  private handovers(id: ObjectId, accepts: (site: Site) => boolean = () => true): Iterable<Site> {
    const isToLibrary = (site: Site): boolean =>
      site.dispatch === 'lambda'
        ? this.isLibraryReference(site)
        : site.dispatch !== 'dynamic' && !isAside(site) && !this.staysInApplication(site.id);
    const isWanted = (site: Site): boolean => isToLibrary(site) && accepts(site);
    return (
      memo(this.fewSites, id, () => this.fewSitesWith(id))?.filter(isWanted) ?? this.trace.callSitesWith(id, isWanted)
    );
  }

  /** `Util.trim(buffer)`: it is bound to a recorded method, so none of its calls is a library's. */
  private staysInApplication(id: SiteId): boolean {
    return memo(this.ownSites, id, () => {
      const { dispatch, member } = this.trace.site(id);
      if (!member || dispatch === 'virtual' || dispatch === 'lambda' || dispatch === 'dynamic') return false;
      const isCallee = ({ name, descriptor, sites }: RecordedMethod): boolean =>
        name === member.name && descriptor === member.descriptor && sites.length > 0;
      const hasGap = this.trace.gaps.some(({ className }) => className === member.owner);
      return !hasGap && this.classes.recorded.get(member.owner)?.methods.some(isCallee) === true;
    });
  }

  /** Most objects are in a handful of events, and one search for those is quicker than one for each site. */
  private fewSitesWith(id: ObjectId): Site[] | undefined {
    const sites = new Set<Site>();
    let count = 0;
    for (const step of this.trace.find({ object: id, after: (this.firstEvent(id)?.step ?? Infinity) - 1 })) {
      if (++count > FEW_EVENTS) return undefined;
      sites.add(this.trace.siteAt(step));
    }
    return [...sites].filter(({ kind }) => kind === 'call');
  }

  private resolve(site: Site, receiver: TypeName | undefined): Callee {
    const method = methodAt(site);
    const { owner, name } = method;
    const isVirtual = site.dispatch === 'virtual' && receiver !== undefined;
    const target = isVirtual ? this.hierarchy.dispatch(receiver, method) : this.hierarchy.method(method);
    const isCall = site.dispatch !== 'lambda' && site.dispatch !== 'dynamic';
    const contract = isCall
      ? contractOf(method, site.dispatch === 'static' ? undefined : (receiver ?? owner), this.hierarchy)
      : undefined;
    const isNamed =
      receiver !== undefined && !/[$/]/.test(receiver) && !isArray(receiver) && !receiver.startsWith('sun.');
    const title = name === CONSTRUCTOR ? `new ${shortName(owner)}` : `${shortName(isNamed ? receiver : owner)}.${name}`;
    return {
      method,
      target,
      contract,
      convention: conventionOf(method),
      model: isCall ? (modelOf(method) ?? (target && modelOf(target))) : undefined,
      title,
    };
  }
}
