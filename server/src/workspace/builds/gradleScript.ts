import type { Catalog } from './catalog';
import type { Dependency } from './pom';
import type { Coordinates } from './repositories';

/** What a Groovy or Kotlin script declares in the usual forms. What it computes stays unseen. */
export interface Declared {
  readonly dependencies: Dependency[];
  readonly platforms: Coordinates[];
  /** Spring's dependency management and `enforcedPlatform`, which decide versions and do not only raise them. */
  readonly forcedPlatforms: Coordinates[];
  /** These three are relative to the script's folder. */
  readonly files: string[];
  readonly jarFolders: string[];
  readonly sourceFolders: string[];
}

export interface Scope {
  readonly variables: ReadonlyMap<string, string>;
  readonly catalogs: ReadonlyMap<string, Catalog>;
}

const STRING = /"([^"\n]*)"|'([^'\n]*)'/g;
const STRING_OR_COMMENT = /("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
// A configuration or `mavenBom`, and its arguments over as many lines as commas and parentheses continue them.
const DECLARATION =
  /\b(\w*(?:[iI]mplementation|[aA]pi|[cC]ompile|[rR]untime|Only)|mavenBom)\b["']?[ \t]*((?:[,(]\s*|\$\{[^}\n]*\}|[^\n;{}])+)/g;
const VARIABLE = /(\w+)["']?\]?\s*(?:: String\s*)?(?:[=:,]|by extra\()\s*(?:"([^"\n]*)"|'([^'\n]*)')/g;
const SPRING_BOOT = 'org.springframework.boot';

export const withoutComments = (script: string): string => script.replace(STRING_OR_COMMENT, (_, text = '') => text);

const stringsIn = (text: string): string[] => [...text.matchAll(STRING)].map((match) => match[1] ?? match[2]);

/** Every `name = "text"`, in whichever of Gradle's spellings. */
export const variablesIn = (script: string): [string, string][] =>
  [...script.matchAll(VARIABLE)].map((match) => [match[1], match[2] ?? match[3]]);

export const propertiesIn = (text: string): [string, string][] =>
  [...text.matchAll(/^[ \t]*([\w.-]+)[ \t]*[=:][ \t]*(\S*)/gm)].map(([, name, value]) => [name, value]);

/** The projects that a settings script includes, and their folders relative to it. */
export function includedFolders(settings: string): string[] {
  const included = [...settings.matchAll(/\binclude(Flat|Build)?\b((?:[,(]\s*|[^\n])+)/g)].flatMap(([, form, list]) =>
    stringsIn(list).map((name) => (form === 'Flat' ? `../${name}` : name.replace(/^:/, '').replaceAll(':', '/'))),
  );
  return [...included, ...[...settings.matchAll(/\.projectDir\s*=(.*)/g)].flatMap(([, value]) => stringsIn(value))];
}

function valueOf(expression: string, { variables, catalogs }: Scope): string | undefined {
  const [, catalog, alias] = /^(\w+)\.versions\.([\w.]+?)(?:\.get\(\))?$/.exec(expression) ?? [];
  const name = stringsIn(expression)[0] ?? expression;
  return catalogs.get(catalog)?.version(alias) ?? variables.get(name) ?? variables.get(name.split('.').at(-1) ?? '');
}

/** The arguments with each `$name` and `${…}` filled in, and each `'a' + name` joined. What is unknown becomes `+`. */
function interpolated(text: string, scope: Scope): string {
  return text
    .replace(/(["'])\s*\+\s*([\w.]+)/g, '${$2}$1')
    .replace(/\$\{?(?:rootProject\.|project\.)?projectDir\}?/g, '.')
    .replace(/\$\{([^}]*)\}|\$([\w.]*\w)/g, (_, braced?: string, bare?: string) => {
      return valueOf((braced ?? bare ?? '').trim(), scope) ?? '+';
    });
}

function dependency(coordinates: Coordinates, classifier = ''): Dependency {
  return { ...coordinates, classifier, type: '', scope: '', systemPath: '', optional: false, exclusions: [] };
}

function dependenciesIn(text: string, scope: Scope): Dependency[] {
  const named = (key: string): string => {
    const [, quoted, variable = ''] = new RegExp(`\\b${key}\\s*[:=]\\s*(?:["']([^"']*)|([\\w.]+))`).exec(text) ?? [];
    return quoted ?? valueOf(variable, scope) ?? '';
  };
  const [group, artifact] = [named('group'), named('name')];
  if (group && artifact) return [dependency({ group, artifact, version: named('version') }, named('classifier'))];
  const references = text.replace(STRING, '').match(/[A-Za-z_][\w.]*/g) ?? [];
  const notations = [...stringsIn(text), ...references.map((name) => interpolated(valueOf(name, scope) ?? '', scope))];
  return [
    ...notations.flatMap((notation) => {
      const match = /^([\w.-]+):([\w.-]+)(?::([^:@!]*)!*)?(?::([\w.-]+))?(?:@jar)?$/.exec(notation);
      return match ? [dependency({ group: match[1], artifact: match[2], version: match[3] ?? '' }, match[4])] : [];
    }),
    ...references.flatMap((reference) => {
      const [name, ...path] = reference.replace(/\.get$/, '').split('.');
      return (scope.catalogs.get(name)?.libraries(path.join('.')) ?? []).map((library) => dependency(library));
    }),
  ];
}

function springBootPlatform(script: string, scope: Scope): Coordinates[] {
  const written = /org\.springframework\.boot(?:["']\)?\s*version\s*\(?["']|:spring-boot-gradle-plugin:)([^"']+)/.exec(
    script,
  );
  const aliased = /\balias\b/.test(script)
    ? [...scope.catalogs.values()].map((one) => one.pluginVersion(SPRING_BOOT))
    : [];
  const version = written ? interpolated(written[1], scope) : aliased.find(Boolean);
  return version ? [{ group: SPRING_BOOT, artifact: 'spring-boot-dependencies', version }] : [];
}

/** `script` has no comments. */
export function declaredIn(script: string, scope: Scope): Declared {
  const declared: Declared = {
    dependencies: [],
    platforms: [],
    forcedPlatforms: springBootPlatform(script, scope),
    files: [],
    jarFolders: [],
    sourceFolders: [...script.matchAll(/\b(?:setS|s)rcDirs?\b(.*)/g)].flatMap(([, list]) =>
      stringsIn(interpolated(list, scope)),
    ),
  };
  for (const [, configuration, written] of script.matchAll(DECLARATION)) {
    const text = interpolated(written, scope);
    if (/\bfileTree\b/.test(text))
      declared.jarFolders.push(...stringsIn(text).filter((path) => !/[*]|^(dir|include)$/.test(path)));
    else if (/\bfiles\b/.test(text)) declared.files.push(...stringsIn(text));
    else if (configuration === 'mavenBom' || /\benforcedPlatform\b/.test(text)) {
      declared.forcedPlatforms.push(...dependenciesIn(text, scope));
    } else if (/\bplatform\s*\(/.test(text)) declared.platforms.push(...dependenciesIn(text, scope));
    else declared.dependencies.push(...dependenciesIn(text, scope));
  }
  return declared;
}
