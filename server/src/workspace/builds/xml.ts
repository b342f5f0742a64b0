import type { XMLParser } from 'fast-xml-parser';

/** An element: its text, or its children by name, with attributes as `@name`. A repeated child is an array. */
export type Xml = unknown;

let parser: XMLParser | undefined;

/** Throws on text that is not XML. */
export function parseXml(text: string): Xml {
  if (!parser) {
    // Loaded on first use, since a plain folder has no XML.
    const library = module.require('fast-xml-parser') as typeof import('fast-xml-parser');
    parser = new library.XMLParser({
      parseTagValue: false,
      ignoreAttributes: (name) => name !== 'kind' && name !== 'path',
      attributeNamePrefix: '@',
    });
  }
  return parser.parse(text);
}

export const childrenOf = (xml: Xml): [string, Xml][] => (typeof xml === 'object' && xml ? Object.entries(xml) : []);

/** Every element at a path such as `dependencies/dependency`, below one element or each of an array. */
export function elementsAt(xml: Xml, path: string): Xml[] {
  let elements = [xml].flat();
  for (const name of path.split('/')) {
    elements = elements.flatMap((element) =>
      typeof element === 'object' && element && Object.hasOwn(element, name) ? Reflect.get(element, name) : [],
    );
  }
  return elements;
}

export const textsAt = (xml: Xml, path: string): string[] =>
  elementsAt(xml, path).filter((element) => typeof element === 'string');

/** Empty where there is none. */
export const textAt = (xml: Xml, path: string): string => textsAt(xml, path)[0] ?? '';
