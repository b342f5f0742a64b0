// The library classes: the JDK's, then each jar's and class folder's, in order.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../base/errors';
import { memo } from '../base/memo';
import type { ClassInfo, ClassSource } from '../flow/classes';
import { classFileOf } from '../flow/descriptors';
import type { TypeName } from '../flow/types';
import { readClass, readModule } from './classFile';
import { RuntimeImage } from './image';
import type { Jdk } from './jdk';
import { ZipArchive } from './zip';

const BINARY_NAME = /^[^./\\;[\0]+(\.[^./\\;[\0]+)*$/;

interface Container {
  readonly file: string;
  /** Absent for a folder, whose content can change without a trace in its own stamp. */
  readonly contentKey?: Buffer;
  read(name: string): Buffer | undefined;
}

const folderAt = (file: string): Container => ({
  file,
  read: (name) => (existsSync(join(file, name)) ? readFileSync(join(file, name)) : undefined),
});

function stampOf(file: string): string {
  try {
    const { size, mtimeMs } = statSync(file);
    return `${size} ${mtimeMs}`;
  } catch {
    return 'missing';
  }
}

/** Nothing is opened until a class is asked for that the entries before it do not have. */
export class ClassPath implements ClassSource {
  private readonly files: string[];
  private readonly stamps = new Map<string, string>();
  private readonly containers = new Map<string, Container | undefined>();
  private readonly classes = new Map<TypeName, ClassInfo | undefined>();
  private readonly notes = new Set<string>();
  private key?: string;

  constructor(
    readonly jdk: Jdk | { readonly problem: string },
    entries: readonly string[],
  ) {
    this.files = 'problem' in jdk ? [...entries] : [jdk.classes, ...entries];
    if ('problem' in jdk) this.notes.add(`${jdk.problem} Until then, calls into the JDK cannot be seen into.`);
    for (const file of this.files) this.stamps.set(file, stampOf(file));
  }

  classNamed(name: TypeName): ClassInfo | undefined {
    return memo(this.classes, name, () => {
      const found = this.locate(name);
      try {
        const info = found && readClass(found.bytes);
        // A file system that ignores case finds `List.class` for `list`.
        return info?.name === name ? info : undefined;
      } catch (error) {
        return void this.notes.add(`The class ${name} in ${found?.file} cannot be read: ${messageOf(error)}.`);
      }
    });
  }

  /** The jar, folder or image that a class comes from. */
  originOf(name: TypeName): string | undefined {
    return this.locate(name)?.file;
  }

  /** The packages that `import module` brings in, for a module of the JDK. */
  exportsOf(module: string): string[] {
    const image = this.open(this.files[0]);
    const modules = new Set([module]);
    const packages: string[] = [];
    for (const name of modules) {
      const bytes = image instanceof RuntimeImage ? image.resource(`/${name}/module-info.class`) : undefined;
      const found = bytes && readModule(bytes);
      packages.push(...(found?.packages ?? []));
      found?.modules.forEach((required) => modules.add(required));
    }
    return packages;
  }

  /** Opens every entry, so that the notes do not depend on what has been asked so far. */
  problems(): string[] {
    for (const file of this.files) this.open(file);
    return [...this.notes];
  }

  /** Whether a jar, or a class file that was read from a folder, has changed since. */
  isStale(): boolean {
    return [...this.stamps].some(([file, stamp]) => stampOf(file) !== stamp);
  }

  /** Names the content of the JDK and the jars. Undefined with a class folder, which has no cheap summary. */
  fingerprint(): string | undefined {
    if (this.key !== undefined) return this.key;
    const hash = createHash('sha256');
    for (const file of this.files) {
      const container = this.open(file);
      if (container && !container.contentKey) return undefined;
      hash.update(container?.contentKey ?? '');
    }
    return (this.key = hash.digest('hex'));
  }

  private locate(name: TypeName): { file: string; bytes: Buffer } | undefined {
    if (!BINARY_NAME.test(name)) return undefined;
    const path = classFileOf(name);
    // Only the JDK can define these, so a miss there need not open every jar.
    for (const file of name.startsWith('java.') && !('problem' in this.jdk) ? this.files.slice(0, 1) : this.files) {
      try {
        const container = this.open(file);
        const bytes = container?.read(path);
        if (bytes && !container?.contentKey) this.stamps.set(join(file, path), stampOf(join(file, path)));
        if (bytes) return { file, bytes };
      } catch (error) {
        this.notes.add(`The class ${name} in ${file} cannot be read: ${messageOf(error)}.`);
      }
    }
    return undefined;
  }

  private open(file: string | undefined): Container | undefined {
    if (file === undefined) return undefined;
    return memo(this.containers, file, () => {
      try {
        if (!existsSync(file))
          return void this.notes.add(
            `${file} is on the class path but does not exist, so calls into it cannot be seen into.`,
          );
        if (statSync(file).isDirectory()) return folderAt(file);
        return 'classes' in this.jdk && file === this.jdk.classes && !file.endsWith('.jar')
          ? new RuntimeImage(file)
          : this.openJar(file);
      } catch (error) {
        return void this.notes.add(
          `${file} cannot be read (${messageOf(error)}), so calls into it cannot be seen into. Replace it with a good copy.`,
        );
      }
    });
  }

  private openJar(file: string): Container {
    const zip = new ZipArchive(file);
    const manifest =
      zip
        .read('META-INF/MANIFEST.MF')
        ?.toString()
        .replace(/\r?\n /g, '') ?? '';
    for (const entry of /^Class-Path:(.*)$/im.exec(manifest)?.[1].trim().split(/\s+/) ?? []) {
      const linked = resolve(dirname(file), entry.replace(/^file:(\/\/)?/, '').replaceAll('%20', ' '));
      if (/\.jar$|\/$/.test(entry) && existsSync(linked) && !this.files.includes(linked)) this.files.push(linked);
    }
    const newest = /^Multi-Release:\s*true/im.test(manifest) && 'feature' in this.jdk ? this.jdk.feature : 8;
    const versions = Array.from({ length: Math.max(0, newest - 8) }, (_, age) => `META-INF/versions/${newest - age}/`);
    const read = (name: string): Buffer | undefined =>
      [...versions, ''].reduce<Buffer | undefined>((found, folder) => found ?? zip.read(folder + name), undefined);
    return { file, contentKey: zip.contentKey, read };
  }
}
