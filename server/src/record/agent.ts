import { copyFileSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { UserError } from '../base/errors';
import { IS_WINDOWS } from '../base/programs';
import { escaped } from '../base/quoted';
import { contentOf, isInside, realPathOf } from '../workspace/disk';
import type { RecordOptions } from './options';
import type { SavedSource } from './sources';
import type { SpoolSettings } from './spool';

export const AGENT_JAR = join(__dirname, '..', 'java-trace-agent.jar');

export const DEFAULT_MAX_BYTES = 2 * 1024 ** 3;
// The format allows 4 GB, and each JVM may write one more batch after the limit is passed.
const HIGHEST_MAX_BYTES = 3.5 * 1024 ** 3;
const DEFAULT_SNAPSHOT_BUDGET = -1;

/** For HotSpot's compilers: see `Jit.java`. */
const LOADING_CODE = [
  'rewrite/*',
  'asm/*',
  'Transformer',
  'Scope*',
  'Agent*',
  'observe/Door',
  'observe/Door$*',
  'observe/StoreDoors',
];
const DIRECTIVES = JSON.stringify([
  { match: LOADING_CODE.map((classes) => `javatrace/agent/${classes}.*`), c2: { Exclude: true } },
]);

/** A JVM in the C locale can open no other path, and `=` would end the jar's. */
const isSafeForJvm = (path: string): boolean => (IS_WINDOWS || /^[ -~]*$/.test(path)) && !/["=]/.test(path);

/** Refuses what would fail only after the program had been compiled or started. */
export function checkAgent({ maxBytes = DEFAULT_MAX_BYTES, include = [], exclude = [] }: RecordOptions): void {
  if (!existsSync(AGENT_JAR))
    throw new UserError('The recorder was not built. Install Maven, then run `npm run build` in java-trace-lsp.');
  if (!(maxBytes > 0 && maxBytes <= HIGHEST_MAX_BYTES))
    throw new UserError('The size limit of a recording must be above 0 and at most 3.5 GB.');
  const bad = [...include, ...exclude].find((pattern) => !/^[\p{ID_Continue}$.*]+$/u.test(pattern));
  if (bad !== undefined)
    throw new UserError(`${JSON.stringify(bad)} is no pattern of class names. Write it like com.shop.* or *Test.`);
}

/** A name alone covers the class with its nested ones, or the package with those below it. The longest pattern decides. */
function rulesOf({ include = [], exclude = [] }: RecordOptions): string {
  const rules = [...exclude.map((pattern) => `-${pattern}`), ...include.map((pattern) => `+${pattern}`)];
  return rules
    .sort((a, b) => b.length - a.length)
    .map((rule) => `${rule.replace(/[.$]/g, '\\$&').replace(/\*+/g, '.*')}(?:[.$].*)?`)
    .join('\n');
}

/** For `java.util.Properties`. */
const asProperty = (text: string): string => text.replace(/[^\w./]/g, escaped);

function reachable(file: string, link: string): string {
  if (isSafeForJvm(file)) return file;
  try {
    symlinkSync(file, link);
    return link;
  } catch {
    return file;
  }
}

/** The real path of a folder that may not exist yet. */
const realPlaceOf = (folder: string): string => realPathOf(join(realPathOf(dirname(folder)), basename(folder)));

/** The code that is recorded with its source. */
export interface Application {
  readonly root: string;
  readonly sources: readonly SavedSource[];
  /** The command may generate sources in these, so the agent reads theirs from the disk when a class is loaded. */
  readonly outputFolders: readonly string[];
  /** The class path that a jar of ours stands for. */
  readonly shortened?: { readonly jar: string; readonly classPath: string };
}

/** Writes the agent's settings into a scratch folder, and gives the JVM option that turns it on. */
export function agentOption(
  scratch: string,
  { file: recording, spooling }: { readonly file: string; readonly spooling?: SpoolSettings },
  { root, sources, outputFolders, shortened }: Application,
  options: RecordOptions,
): string {
  const jar = isSafeForJvm(AGENT_JAR) ? AGENT_JAR : join(scratch, basename(AGENT_JAR));
  if (jar !== AGENT_JAR) copyFileSync(AGENT_JAR, jar);
  const settingsFile = join(scratch, 'settings');
  const option = `-javaagent:${jar}=${settingsFile.replace(/[^ -~]|[%+]/gu, encodeURIComponent)}`;
  const settings = new Map([
    ['option', option],
    ['output', reachable(recording, join(scratch, 'recording'))],
    ['sources', join(scratch, 'sources')],
    ['directives', join(scratch, 'directives')],
    ['root', join(realPathOf(root), sep)],
    ['limit', String(Math.ceil(options.maxBytes ?? DEFAULT_MAX_BYTES))],
    ['snapshots', String(options.snapshotBudget ?? DEFAULT_SNAPSHOT_BUDGET)],
    ['rules', rulesOf(options)],
  ]);
  if (spooling)
    settings
      .set('spool', reachable(spooling.folder, join(scratch, 'spool')))
      .set('spoolStart', String(spooling.start))
      .set('partBytes', String(spooling.partBytes));
  if (shortened) settings.set(`classPath:${shortened.jar}`, shortened.classPath);
  const pathOf = (file: string): string => relative(root, file).replaceAll(sep, '/');
  settings.set('outputFolders', outputFolders.map(realPlaceOf).join('\n'));
  for (const folder of outputFolders) settings.set(`outputFolder:${realPlaceOf(folder)}`, pathOf(folder));
  const built = outputFolders.filter((folder) => existsSync(folder));
  const written = sources.filter(({ file }) => !built.some((folder) => isInside(folder, file)));
  let offset = 0;
  const texts = written.map(({ file, content, packageName, modified }) => {
    const bytes = Buffer.from(content);
    const folder = packageName === '' ? '' : `${packageName.replaceAll('.', '/')}/`;
    const key = `source:${folder}${basename(file)}`;
    const line = `${offset} ${bytes.length} ${modified} ${pathOf(file)}\n`;
    if (!file.includes('\n')) settings.set(`package:${folder}`, '').set(key, (settings.get(key) ?? '') + line);
    offset += bytes.length;
    return bytes;
  });
  writeFileSync(join(scratch, 'sources'), Buffer.concat(texts));
  writeFileSync(join(scratch, 'directives'), DIRECTIVES);
  writeFileSync(
    settingsFile,
    [...settings].map(([key, value]) => `${asProperty(key)}=${asProperty(value)}\n`).join(''),
  );
  return option;
}

/** A sentence from each JVM in which the agent could not start: see `Entry.java`. */
export const refusalsIn = (scratch: string): string[] => [
  ...new Set(contentOf(join(scratch, 'refusals'))?.split('\n').filter(Boolean)),
];
