import type { Coordinates } from './repositories';

type Table = Readonly<Record<string, unknown>>;

const tableOf = (value: unknown): Table => (typeof value === 'object' && value ? (value as Table) : {});
const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
/** A script writes the alias `a-b` or `a_b` as `a.b`. */
const accessorOf = (alias: string): string => alias.replace(/[-_]/g, '.');

/** A Gradle version catalog, addressed as scripts do after its name: `guava`, `bundles.web`, `versions.junit`. */
export class Catalog {
  private readonly tables: Table;

  /** Throws on text that is not TOML. */
  constructor(text: string) {
    // Loaded on first use, since most workspaces have no catalog.
    this.tables = (module.require('smol-toml') as { parse(text: string): Table }).parse(text);
  }

  libraries(accessor: string): Coordinates[] {
    const bundle = accessor.startsWith('bundles.') && this.entry('bundles', accessor.slice('bundles.'.length));
    return (Array.isArray(bundle) ? bundle.map(textOf) : [accessor]).flatMap((alias) => this.library(alias) ?? []);
  }

  version(alias: string): string {
    return this.versionIn(this.entry('versions', alias));
  }

  /** The version of the plugin with this id, or empty. */
  pluginVersion(id: string): string {
    for (const plugin of Object.values(tableOf(this.tables.plugins))) {
      if (textOf(plugin).startsWith(`${id}:`)) return textOf(plugin).slice(id.length + 1);
      if (tableOf(plugin).id === id) return this.requiredBy(tableOf(plugin));
    }
    return '';
  }

  private entry(table: string, alias: string): unknown {
    return Object.entries(tableOf(this.tables[table])).find(([name]) => accessorOf(name) === accessorOf(alias))?.[1];
  }

  private library(alias: string): Coordinates | undefined {
    const entry = this.entry('libraries', alias);
    const table = tableOf(entry);
    const notation = textOf(entry) || textOf(table.module) || `${textOf(table.group)}:${textOf(table.name)}`;
    const [group, artifact, version = this.requiredBy(table)] = notation.split(':');
    return group && artifact ? { group, artifact, version } : undefined;
  }

  private requiredBy({ version }: Table): string {
    const reference = textOf(tableOf(version).ref);
    return reference ? this.version(reference) : this.versionIn(version);
  }

  private versionIn(value: unknown): string {
    const { prefer, strictly, require } = tableOf(value);
    return textOf(value) || textOf(prefer) || textOf(strictly) || textOf(require);
  }
}
