import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Inputs } from './inputs';
import { compareVersions, isOpen, satisfies } from './versions';
import { parseXml, textAt } from './xml';

export interface Coordinates {
  readonly group: string;
  readonly artifact: string;
  /** Empty where it is left to dependency management. */
  readonly version: string;
}

export const moduleId = ({ group, artifact }: Coordinates): string => `${group}:${artifact}`;

/** Artifacts that a build tool has already downloaded. */
export interface Repository {
  versions(module: Coordinates): string[];
  file(module: Coordinates, name: string): string | undefined;
}

function configuredLocation(root: string, inputs: Inputs): string {
  const options = `${inputs.read(join(root, '.mvn', 'maven.config')) ?? ''} ${process.env.MAVEN_OPTS ?? ''}`;
  const option = /-Dmaven\.repo\.local=(?:"([^"]+)"|(\S+))/.exec(options);
  if (option) return option[1] ?? option[2];
  const settings = inputs.read(join(homedir(), '.m2', 'settings.xml'));
  try {
    return settings?.includes('localRepository') ? textAt(parseXml(settings), 'settings/localRepository') : '';
  } catch {
    return '';
  }
}

export function mavenRepository(root: string, inputs: Inputs): Repository {
  const configured = configuredLocation(root, inputs)
    .replaceAll('${user.home}', () => homedir())
    .replace(/\$\{env\.(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
  const location = configured ? resolve(root, configured) : join(homedir(), '.m2', 'repository');
  const folderOf = ({ group, artifact }: Coordinates): string => join(location, ...group.split('.'), artifact);
  return {
    versions: (module) => inputs.list(folderOf(module)),
    file(module, name) {
      const file = join(folderOf(module), module.version, name);
      return inputs.exists(file) ? file : undefined;
    },
  };
}

/** Gradle keeps each file in a folder named by its checksum. */
export function gradleCache(inputs: Inputs): Repository {
  const home = process.env.GRADLE_USER_HOME || join(homedir(), '.gradle');
  const folderOf = ({ group, artifact }: Coordinates): string =>
    join(home, 'caches', 'modules-2', 'files-2.1', group, artifact);
  return {
    versions: (module) => inputs.list(folderOf(module)),
    file(module, name) {
      const folder = join(folderOf(module), module.version);
      const files = inputs.list(folder).map((checksum) => join(folder, checksum, name));
      return files.find((file) => inputs.exists(file));
    },
  };
}

/** Several repositories, searched in order. */
export class Artifacts {
  constructor(private readonly repositories: readonly Repository[]) {}

  file(module: Coordinates, extension: 'jar' | 'pom', classifier = ''): string | undefined {
    const name = `${module.artifact}-${module.version}${classifier && `-${classifier}`}.${extension}`;
    for (const repository of this.repositories) {
      const file = repository.file(module, name);
      if (file) return file;
    }
    return undefined;
  }

  /** An open requirement becomes the newest version here that meets it. A fixed one is never replaced by another. */
  pinned<Module extends Coordinates>(module: Module, extension: 'jar' | 'pom'): Module {
    if (!isOpen(module.version)) return module;
    const version = this.repositories
      .flatMap((repository) => repository.versions(module))
      .filter((candidate) => satisfies(candidate, module.version))
      .sort(compareVersions)
      .findLast((candidate) => this.file({ ...module, version: candidate }, extension));
    return version ? { ...module, version } : module;
  }
}
