import { cachePath, digestOf, writeAtomically } from '../../base/cache';
import type { Build } from './build';
import type { Inputs } from './inputs';

const storeOf = ({ tool, root }: Build): string => cachePath('class-paths', digestOf(`${tool} ${root}`));

/** Keeps what the build tool said, for as long as the build's files stay as they are. */
export function saveExactClassPath(build: Build, classPath: readonly string[]): void {
  const lines = [build.fingerprint, ...classPath].join('\n');
  writeAtomically(storeOf(build), `${digestOf(lines)}\n${lines}`);
}

/** `build` with the class path that its tool gave, unless that is out of date or damaged. */
export function withExactClassPath(build: Build, inputs: Inputs): Build {
  const [checksum, ...lines] = (inputs.read(storeOf(build)) ?? '').split('\n');
  const [fingerprint, ...classPath] = lines;
  if (fingerprint !== build.fingerprint || checksum !== digestOf(lines.join('\n'))) return build;
  return classPath.every((entry) => inputs.exists(entry)) ? { ...build, classPath, missing: [], isExact: true } : build;
}
