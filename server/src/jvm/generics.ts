// The `Signature` attribute: types as they were declared, before erasure.
import { typeOfInternalName, typesInDescriptor } from '../flow/descriptors';
import { elementType, isArray, type GenericType, type TypeName, type TypeParameter } from '../flow/types';
import { Malformed } from './bytes';

// Real signatures nest a handful of levels.
const MAX_DEPTH = 100;

export const plainType = (type: TypeName): GenericType =>
  isArray(type) ? { kind: 'array', element: plainType(elementType(type)) } : { kind: 'named', name: type, args: [] };

export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  /** A method's parameters; a class's supertypes; a field's type. */
  readonly types: readonly GenericType[];
  readonly returns?: GenericType;
}

class Reader {
  private at = 0;

  constructor(private readonly text: string) {}

  signature(): Signature {
    const typeParameters: TypeParameter[] = [];
    if (this.accept('<')) {
      while (!this.accept('>')) {
        const name = this.upTo(/:/g);
        const bounds: GenericType[] = [];
        while (this.accept(':')) if (this.text[this.at] !== ':') bounds.push(this.type(0));
        typeParameters.push({ name, bounds });
      }
    }
    const isMethod = this.accept('(');
    const types: GenericType[] = [];
    while (isMethod ? !this.accept(')') : this.at < this.text.length) types.push(this.type(0));
    return { typeParameters, types, returns: isMethod ? this.type(0) : undefined };
  }

  private type(depth: number): GenericType {
    const code = this.text[this.at++];
    if (code === undefined || depth > MAX_DEPTH) throw new Malformed('a signature in it is damaged');
    if (code === '[') return { kind: 'array', element: this.type(depth + 1) };
    if (code === '*') return { kind: 'wildcard' };
    if (code === '+') return { kind: 'wildcard', upper: this.type(depth + 1) };
    if (code === '-') return { kind: 'wildcard', lower: this.type(depth + 1) };
    if (code === 'T') return { kind: 'variable', name: this.upTo(/;/g, 1) };
    if (code !== 'L') return plainType(typesInDescriptor(code)[0] ?? '?');
    const names: string[] = [];
    let args: GenericType[];
    do {
      names.push(this.upTo(/[<.;]/g));
      args = [];
      if (this.accept('<')) while (!this.accept('>')) args.push(this.type(depth + 1));
    } while (this.accept('.'));
    this.at++;
    return { kind: 'named', name: typeOfInternalName(names.join('$')), args };
  }

  private accept(character: string): boolean {
    return this.text[this.at] === character && ++this.at > 0;
  }

  private upTo(end: RegExp, skip = 0): string {
    end.lastIndex = this.at;
    const index = end.exec(this.text)?.index;
    if (index === undefined) throw new Malformed('a signature in it is damaged');
    const name = this.text.slice(this.at, index);
    this.at = index + skip;
    return name;
  }
}

/** Undefined for a damaged signature: the JVM ignores those too, and obfuscators leave them behind. */
export function readSignature(text: string): Signature | undefined {
  try {
    return new Reader(text).signature();
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}
