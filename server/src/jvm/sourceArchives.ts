// The source of a library class, from the archive that lies beside its jar or in its JDK.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { memo } from '../base/memo';
import { classFileOf } from '../flow/descriptors';
import type { TypeName } from '../flow/types';
import type { ClassPath } from './classPath';
import { ZipArchive } from './zip';

const JDK_ARCHIVES = ['lib/src.zip', 'src.zip'];
// Gradle keeps each file of an artifact in a folder that is named by the file's checksum.
const CHECKSUM = /^[0-9a-f]{36,40}$/;

function archivesBeside(jar: string): string[] {
  const folder = dirname(jar);
  const folders = CHECKSUM.test(basename(folder))
    ? readdirSync(dirname(folder)).map((name) => join(dirname(folder), name))
    : [folder];
  return folders.map((each) => join(each, `${basename(jar, '.jar')}-sources.jar`));
}

/** Holds the archives' directories, so it should live no longer than a question. */
export class SourceArchives {
  private readonly archives = new Map<string, ZipArchive | undefined>();

  constructor(private readonly classPath: ClassPath) {}

  /** The file of the class's top-level class. Undefined where there is no archive, or it is damaged. */
  read(type: TypeName): Buffer | undefined {
    const origin = this.classPath.originOf(type);
    if (origin === undefined) return undefined;
    const path = classFileOf(type).replace(/(\$[^/]*)?\.class$/, '.java');
    try {
      const archive = memo(this.archives, origin, () => this.open(origin));
      // The JDK's archive has a folder for each module.
      const name = [...(archive?.names() ?? [])].find((each) => each === path || each.endsWith(`/${path}`));
      return archive?.read(path) ?? (name === undefined ? undefined : archive?.read(name));
    } catch {
      return undefined;
    }
  }

  private open(origin: string): ZipArchive | undefined {
    const { jdk } = this.classPath;
    const isJdk = 'classes' in jdk && jdk.classes === origin;
    const file = (isJdk ? JDK_ARCHIVES.map((name) => join(jdk.home, name)) : archivesBeside(origin)).find(existsSync);
    return file === undefined ? undefined : new ZipArchive(file);
  }
}
