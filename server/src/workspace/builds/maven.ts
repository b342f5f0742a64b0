import { dirname, join } from 'node:path';
import type { Task } from '../../base/task';
import { POM } from '../layout';
import type { Build } from './build';
import type { Inputs } from './inputs';
import { Poms } from './pom';
import { Artifacts, mavenRepository } from './repositories';
import { Resolver } from './resolve';

export function readMavenBuild(root: string, inputs: Inputs, task: Task): Build {
  const artifacts = new Artifacts([mavenRepository(root, inputs)]);
  const poms = new Poms(artifacts, inputs);
  const resolver = new Resolver(poms, artifacts);
  const folders: string[] = [];
  for (const file of poms.addModule(join(root, POM))) {
    task.checkpoint();
    const pom = poms.at(file);
    if (!pom) continue;
    folders.push(dirname(file), ...pom.sourceFolders);
    resolver.addNearest(pom);
  }
  const { classPath, missing } = resolver;
  return {
    tool: 'maven',
    root,
    folders,
    classPath: [...classPath],
    missing: [...poms.missingParents, ...missing],
    problems: poms.problems,
    fingerprint: inputs.fingerprint(root),
  };
}
