import { dependencyKey, type Dependency, type Pom, type Poms } from './pom';
import { moduleId, type Artifacts } from './repositories';
import { compareVersions } from './versions';

const JAR_TYPES = new Set(['', 'jar', 'test-jar', 'bundle', 'ejb', 'maven-plugin']);
const INHERITED_SCOPES = new Set(['', 'compile', 'runtime']);

const isExcluded = (dependency: Dependency, exclusions: readonly string[]): boolean =>
  [moduleId(dependency), `${dependency.group}:*`, `*:${dependency.artifact}`, '*:*'].some((id) =>
    exclusions.includes(id),
  );

/** Follows dependencies through the local repositories, and gathers the jars of one build. */
export class Resolver {
  readonly classPath = new Set<string>();
  readonly missing = new Set<string>();

  constructor(
    private readonly poms: Poms,
    private readonly artifacts: Artifacts,
  ) {}

  /** Maven's rule: the version nearest the module wins, and the module's management overrules its libraries. */
  addNearest({ dependencies, managed }: Pom): void {
    const overruled = (dependency: Dependency): Dependency => {
      const entry = managed.get(dependencyKey(dependency));
      if (!entry) return dependency;
      const exclusions = [...dependency.exclusions, ...entry.exclusions];
      return { ...dependency, version: entry.version || dependency.version, exclusions };
    };
    for (const dependency of this.closure(dependencies, overruled, () => false)) this.take(dependency);
  }

  /** Gradle's rule: the highest version that anything asks for wins. A platform asks too, or if `forced` decides. */
  addHighest(dependencies: readonly Dependency[], platforms: readonly Pom[], forced: readonly Pom[]): void {
    const versionsIn = (poms: readonly Pom[], dependency: Dependency): string[] =>
      poms.flatMap(({ managed }) => managed.get(dependencyKey(dependency))?.version ?? []);
    const raised = (dependency: Dependency): Dependency => {
      const asked = [dependency.version, ...versionsIn(platforms, dependency)].filter((version) => version !== '');
      return { ...dependency, version: asked.sort(compareVersions).at(-1) ?? '' };
    };
    const decided = (dependency: Dependency): Dependency => {
      const [version = raised(dependency).version] = versionsIn(forced, dependency);
      const excluded = forced.flatMap(({ managed }) => managed.get(dependencyKey(dependency))?.exclusions ?? []);
      return { ...dependency, version, exclusions: [...dependency.exclusions, ...excluded] };
    };
    const direct = dependencies.map((dependency) => (dependency.version ? raised(dependency) : decided(dependency)));
    const isHigher = (a: Dependency, b: Dependency): boolean => compareVersions(a.version, b.version) > 0;
    for (const dependency of this.closure(direct, decided, isHigher)) this.take(dependency);
  }

  private closure(
    direct: readonly Dependency[],
    adjust: (transitive: Dependency) => Dependency,
    replaces: (later: Dependency, chosen: Dependency) => boolean,
  ): Iterable<Dependency> {
    const chosen = new Map<string, Dependency>();
    const queue = [...direct];
    for (const wanted of queue) {
      const dependency = this.artifacts.pinned(wanted, 'jar');
      const earlier = chosen.get(dependencyKey(dependency));
      if (earlier && !replaces(dependency, earlier)) continue;
      chosen.set(dependencyKey(dependency), dependency);
      for (const next of this.poms.of(dependency)?.dependencies ?? []) {
        if (next.optional || !INHERITED_SCOPES.has(next.scope) || isExcluded(next, dependency.exclusions)) continue;
        queue.push(adjust({ ...next, exclusions: [...dependency.exclusions, ...next.exclusions] }));
      }
    }
    return chosen.values();
  }

  private take(dependency: Dependency): void {
    if (this.poms.isModule(dependency) || !JAR_TYPES.has(dependency.type)) return;
    const classifier = dependency.classifier || (dependency.type === 'test-jar' ? 'tests' : '');
    if (classifier === '' && this.poms.of(dependency)?.packaging === 'pom') return;
    const jar = dependency.systemPath || this.artifacts.file(dependency, 'jar', classifier);
    if (jar) this.classPath.add(jar);
    else this.missing.add([moduleId(dependency), dependency.version].filter(Boolean).join(':'));
  }
}
