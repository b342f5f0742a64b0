// The calls by which reflection can get at a field or a method of the application, wherever in the workspace they are.
import {
  frameworkAnnotationOf,
  injectionOf,
  isCalledByConvention,
  isComponent,
  isMapped,
  isWebClass,
} from '../../contracts/frameworks';
import type { Means } from '../../contracts/libraries';
import { CONSTRUCTOR, readableBody, type FieldInfo, type MethodInfo } from '../../flow/classes';
import { classesMentioned, OBJECT, simpleName, type TypeName } from '../../flow/types';
import type { Site } from '../state/model';
import { isManaged, type World } from '../world';
import { aimlessUses } from './aimless';
import { handingsIn, type Handing } from './handings';
import { mayUse, namedUses } from './lookups';
import { listsMembers, mayReflect, quotes, reflectingMethods } from './reflectors';
import { allRequests, requestsTo } from './requests';

// A class is reached through the classes that hold it, and theirs. Each costs a search and an outline.
const MAX_HOLDERS = 200;
// Each file that is looked into can cost a parse of all its methods.
const MAX_FILES = 200;

interface Exposure {
  /** The files that name one of `leading`, and may use reflection. */
  readonly reflecting: readonly string[];
  /** The classes whose objects can be, or lead to, one of the class that was asked about. */
  readonly leading: ReadonlySet<TypeName>;
  /** The files that name the class itself. */
  readonly files: readonly string[];
  readonly isCutShort: boolean;
}

/** The class and its source supertypes. `Object` is left to `aimless.ts`. */
const sourceAncestry = (world: World, type: TypeName): TypeName[] =>
  world.hierarchy
    .ancestry(type)
    .classes.flatMap(({ name, origin }) => (origin === 'source' && name !== OBJECT ? [name] : []));

const filesNaming = (world: World, type: TypeName): string[] => [
  ...world.program.filesNaming(simpleName(type), world.task),
];

const filesNamingAny = (world: World, types: readonly TypeName[]): Set<string> =>
  new Set(types.flatMap((each) => world.remembered(filesNaming, each)));

/** The classes with a field that mentions the type, up to the first that is too many. */
function holdersOf(world: World, type: TypeName): TypeName[] {
  const holds = (member: FieldInfo | MethodInfo): boolean => {
    // `@Bean Sender sender()`
    if ('returns' in member) return frameworkAnnotationOf(member) !== undefined && member.returns === type;
    const owner = world.program.classNamed(member.owner);
    // A component or a test holds what it works with, and is no data to be filled.
    const isData = owner !== undefined && (isMapped(owner) || !frameworkAnnotationOf(owner));
    return isData && !member.isStatic && classesMentioned(member.genericType).includes(type);
  };
  const holders = new Set<TypeName>();
  for (const member of world.program.membersTypedWith(simpleName(type), world.task))
    if (!holders.has(member.owner) && holds(member) && holders.add(member.owner).size > MAX_HOLDERS) break;
  return [...holders];
}

function findExposure(world: World, type: TypeName): Exposure {
  const below = (world.allSubtypes(type) ?? []).map(({ name }) => name);
  // A variable of any of these can hold its objects.
  const leading = new Set([...sourceAncestry(world, type), ...below]);
  const files = filesNamingAny(world, [...leading]);
  const own = [...files];
  for (const each of leading) {
    if (leading.size > MAX_HOLDERS || world.isHasty) break;
    for (const holder of world.remembered(holdersOf, each)) leading.add(holder);
    for (const file of world.remembered(filesNaming, each)) files.add(file);
  }
  const reflecting = (among: Iterable<string>): string[] =>
    [...among].filter((file) => world.remembered(mayReflect, file));
  const isCutShort = !world.allSubtypes(type) || leading.size > MAX_HOLDERS || reflecting(files).length > MAX_FILES;
  // A search that cannot rule reflection out is only for the likeliest calls.
  const nearest = [type, ...below].filter((each) => leading.has(each));
  const searched = reflecting(isCutShort ? filesNamingAny(world, nearest) : files);
  return { reflecting: searched.slice(0, world.isHasty ? 0 : MAX_FILES), leading, files: own, isCutShort };
}

/** The calls that hand the class to reflection by one means. Only the methods that may hold one are parsed. */
const handingsBy = (world: World, { reflecting, leading }: Exposure, means: Means, files = reflecting): Handing[] =>
  files
    .flatMap((file) => reflectingMethods(world, file, means))
    .flatMap((method) => world.remembered(handingsIn, method))
    .filter(({ by, given }) => by === means && [...given].some((each) => leading.has(each)));

const exposureOf = (world: World, type: TypeName): Exposure => world.remembered(findExposure, type);

const makes = ({ leading }: Exposure, { made }: Handing): boolean => [...made].some((type) => leading.has(type));

/** Whether the site's method has the name as a string. */
const spells = ({ method }: Site, name: string): boolean =>
  readableBody(method)?.instructions.some((each) => each.op === 'const' && each.value === name) ?? false;

/** The application's own uses of reflection that can pick the member: by its name in a literal, or from a list of all. */
function byName(world: World, exposure: Exposure, by: 'field' | 'method', name: string, type: TypeName): Site[] {
  const isListing = (file: string | undefined): boolean => file !== undefined && listsMembers(world, file, by);
  const mayPick = (file: string): boolean => by === 'method' || quotes(world, file, name) || isListing(file);
  const picks = (site: Site): boolean =>
    (by === 'field' || spells(site, name) || isListing(site.method.span?.file)) && mayUse(world, site, name);
  const aimed = handingsBy(world, exposure, by, exposure.reflecting.filter(mayPick))
    .map(({ site }) => site)
    .filter(picks);
  const member = { by, name, type, files: exposure.files };
  return [...aimed, ...namedUses(world, member), ...aimlessUses(world, member)];
}

/** Code outside the workspace that can use a member. */
export interface Outsiders {
  /** The application's calls under which it can. There may be others. */
  readonly sites: readonly Site[];
  /** Why, in words that follow the member's name. Absent where none can. */
  readonly cause?: string;
}

export const BY_THESE_CALLS = 'is open to reflection';

const NO_OUTSIDERS: Outsiders = { sites: [] };

function unlessUnknown({ isCutShort }: Exposure, sites: readonly Site[], cause: string | undefined): Outsiders {
  const found = cause ?? (sites.length > 0 ? BY_THESE_CALLS : undefined);
  if (found) return { sites, cause: found };
  return isCutShort ? { sites, cause: 'is used in too many places to rule reflection out' } : NO_OUTSIDERS;
}

/** `type` is the most exact class known of the object. A final field is filled only as its object is made. */
export function outsideWriters(world: World, field: FieldInfo, type = field.owner): Outsiders {
  const exposure = exposureOf(world, type);
  const isFilled = (each: Handing): boolean =>
    field.isStatic
      ? frameworkAnnotationOf(field) !== undefined || spells(each.site, field.name)
      : !field.isFinal || makes(exposure, each);
  const named = field.isStatic && field.isFinal ? [] : byName(world, exposure, 'field', field.name, type);
  const sites = [
    ...handingsBy(world, exposure, 'library')
      .filter(isFilled)
      .map(({ site }) => site),
    ...named,
  ];
  const injection = injectionOf(field);
  const managed = isManaged(world, field) ? 'is open to a framework, by an annotation' : undefined;
  return unlessUnknown(exposure, sites, injection ? `is injected, by @${injection}` : managed);
}

function makersIn(world: World, type: TypeName): Site[] {
  const exposure = exposureOf(world, type);
  const isOfType = ({ made }: Handing): boolean => [...made].some((each) => world.is(type, each) && each !== OBJECT);
  return [
    ...handingsBy(world, exposure, 'constructor').filter(isOfType),
    ...handingsBy(world, exposure, 'library').filter((each) => makes(exposure, each)),
  ].map(({ site }) => site);
}

function classCause({ program }: World, type: TypeName): string | undefined {
  const found = program.classNamed(type);
  const annotation = found && frameworkAnnotationOf(found);
  return annotation && `is of a class with @${annotation}`;
}

/** The calls under which a library can make an object of the class. */
export const outsideMakers = (world: World, type: TypeName): Outsiders =>
  unlessUnknown(exposureOf(world, type), makersIn(world, type), classCause(world, type));

function findOutsideCallers(world: World, method: MethodInfo): Outsiders {
  if (method.enclosing || (method.name.startsWith('<') && method.name !== CONSTRUCTOR)) return NO_OUTSIDERS;
  const annotation = frameworkAnnotationOf(method);
  const routed = requestsTo(world, method);
  if (routed) return { sites: routed, cause: `has @${annotation}` };
  const runsIt = ({ instruction }: Site): boolean =>
    instruction.op !== 'call' ||
    !world.conductOf(instruction.method).isFieldsOnly ||
    /^read(Object|Resolve)$/.test(method.name);
  const exposure = exposureOf(world, method.owner);
  if (method.name === CONSTRUCTOR && !annotation)
    return unlessUnknown(exposure, makersIn(world, method.owner).filter(runsIt), classCause(world, method.owner));
  const found = handingsBy(world, exposure, 'library').filter(
    ({ site }) => runsIt(site) && (isCalledByConvention(method) || spells(site, method.name)),
  );
  const owner = world.program.classNamed(method.owner);
  const served = annotation && owner && isComponent(owner) ? allRequests(world) : [];
  const sites = [
    ...found.map(({ site }) => site),
    ...served,
    ...byName(world, exposure, 'method', method.name, method.owner),
  ];
  return unlessUnknown(exposure, sites, annotation && `has @${annotation}`);
}

/** Those that call a method by reflection. */
export const outsideCallers = (world: World, method: MethodInfo): Outsiders =>
  world.remembered(findOutsideCallers, method);

/** The calls under which a library can run one of the application's overrides. There may be others. */
export function callsThatRun(world: World, hook: MethodInfo): readonly Site[] {
  const isServed = world.overridden(hook).some(({ owner }) => isWebClass(owner));
  const handings = handingsBy(world, exposureOf(world, hook.owner), 'library');
  return [...handings.map(({ site }) => site), ...(isServed ? allRequests(world) : [])];
}
