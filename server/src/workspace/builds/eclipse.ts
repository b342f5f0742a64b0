import { dirname, resolve } from 'node:path';
import type { Inputs } from './inputs';
import { elementsAt, parseXml, textAt } from './xml';

/** The libraries that an Eclipse `.classpath` names by path. One that is not XML names none. */
export function eclipseLibraries(file: string, inputs: Inputs): string[] {
  try {
    return elementsAt(parseXml(inputs.read(file) ?? ''), 'classpath/classpathentry')
      .filter((entry) => textAt(entry, '@kind') === 'lib')
      .map((entry) => resolve(dirname(file), textAt(entry, '@path')))
      .filter((path) => inputs.exists(path));
  } catch {
    return [];
  }
}
