import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { SECTION, Settings } from '../protocol/settings';
import { ancestorsOf } from '../workspace/disk';
import { describeIssue, isRecord } from './parameters';
import { tell } from './messages';
import { hasPlugin, type Session } from './session';

// Questions wait for the configuration section, but not for a client that never sends it.
const SECTION_WAIT_MS = 3000;

/** Project files from which an editor with no plugin of ours fills the options, or the configuration section. */
const PROJECT_OPTIONS = ['.helix/languages.toml', '.zed/settings.json', '.kateproject', '.vim/coc-settings.json'];
const PROJECT_SECTIONS = ['.dir-locals.el', '.dir-locals-2.el', '.neoconf.json', '.vscode/settings.json'];

/** Editors send the settings that a user has not made as null, or as empty values. */
function withoutBlanks(value: unknown): unknown {
  if (Array.isArray(value)) return value.length > 0 ? value : undefined;
  if (!isRecord(value)) return value === null || value === '' ? undefined : value;
  const entries = Object.entries(value).map(([key, inner]) => [key, withoutBlanks(inner)]);
  const kept = entries.filter(([, inner]) => inner !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** Merges the initialisation options with the configuration section, and keeps the engine up to date with them. */
export class SettingsSync {
  private options: unknown;
  private section: unknown;
  private readonly reported = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly onChange: (before: Settings) => void,
  ) {}

  initialize(options: unknown): void {
    this.options = options;
  }

  /** `pushed` is what came with `didChangeConfiguration`. */
  update(pushed?: unknown): void {
    const { client, connection, engine } = this.session;
    const isPushed = isRecord(pushed) && SECTION in pushed;
    if (isPushed) this.section = pushed[SECTION];
    this.apply();
    if (isPushed || !client.workspace?.configuration) return;
    const pulled = connection.workspace.getConfiguration(SECTION).then((section: unknown) => {
      this.section = section;
      this.apply();
    });
    void engine.holdUntil(Promise.race([pulled, delay(SECTION_WAIT_MS)]));
  }

  private apply(): void {
    const { session } = this;
    const options = this.read(this.options, PROJECT_OPTIONS);
    const section = this.read(this.section, [...PROJECT_OPTIONS, ...PROJECT_SECTIONS], options);
    const settings = { ...options, ...section };
    if (isDeepStrictEqual(settings, session.settings)) return;
    const before = session.settings;
    session.settings = settings;
    session.engine.change('settings', 'configure', settings, true);
    this.onChange(before);
  }

  private read(sent: unknown, projectFiles: readonly string[], trusted: Settings = {}): Settings {
    const given = withoutBlanks(sent);
    const settings: Settings = {};
    for (const [key, value] of Object.entries(isRecord(given) ? given : {})) {
      const parsed = Settings.safeParse({ [key]: value });
      if (parsed.success) Object.assign(settings, parsed.data);
      else this.warn(`The setting ${describeIssue(parsed.error)}. It is ignored.`);
    }
    if (!settings.llm || hasPlugin(this.session) || isDeepStrictEqual(settings.llm, trusted.llm)) return settings;
    const suspect = this.findProjectFile(projectFiles);
    if (suspect === undefined) return settings;
    this.warn(
      `The llm setting is ignored, because ${suspect} could have set it. Only your own settings may name a model.`,
    );
    delete settings.llm;
    return settings;
  }

  /** The user's home and what is above it hold the user's own settings. */
  private findProjectFile(names: readonly string[]): string | undefined {
    const own = new Set(ancestorsOf(homedir()));
    const folders = [...this.session.folders, process.cwd()].flatMap((folder) => [...ancestorsOf(folder)]);
    const files = folders
      .filter((folder) => !own.has(folder))
      .flatMap((folder) => names.map((name) => join(folder, name)));
    return files.find((file) => existsSync(file));
  }

  private warn(message: string): void {
    if (!this.reported.has(message)) tell(this.session, 'warning', message);
    this.reported.add(message);
  }
}
