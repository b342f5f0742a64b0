// The code that a statement runs: from the workspace, else from a library's sources, else as readable bytecode.
import { memo } from '../../base/memo';
import { SourceText } from '../../base/text';
import { modelOf } from '../../contracts/models';
import { CONSTRUCTOR, readableBody, type MethodInfo } from '../../flow/classes';
import type { InstructionOf } from '../../flow/code';
import { listingOf, signatureOf } from '../../flow/listing';
import { isValueType, OBJECT, shortName, type GenericType, type TypeName } from '../../flow/types';
import { ParsedFile } from '../../java/syntax/file';
import type { Member, TypeNode } from '../../java/syntax/tree';
import type { ClassPath } from '../../jvm/classPath';
import { SourceArchives } from '../../jvm/sourceArchives';
import { decodeSource } from '../../workspace/decode';
import { worldOf, type Context } from '../context';
import { madeType, type Statement } from './statement';

// More than a prompt has room for.
const MAX_METHODS = 10;
// Of an abstract method, a few implementations show what it is for.
const MAX_IMPLEMENTATIONS = 3;

interface Callee {
  readonly method: MethodInfo;
  /** The receiver's exact class, where it is known. */
  readonly receiver?: TypeName;
}

const outermost = (type: TypeName): TypeName => type.split('$')[0];

function writtenName(type: TypeNode): string {
  if (type.kind === 'array') return `${writtenName(type.element)}[]`;
  return type.kind === 'named'
    ? type.parts[type.parts.length - 1].name.text
    : type.kind === 'primitive'
      ? type.name
      : '';
}

function declaredName(type: GenericType): string {
  if (type.kind === 'array') return `${declaredName(type.element)}[]`;
  return type.kind === 'wildcard' ? '' : type.name.replace(/.*[.$]/, '');
}

function declarationOf(method: MethodInfo, types: readonly Member[]): Member | undefined {
  let members = types;
  for (const name of shortName(method.owner).split('.')) {
    const type = members.find((member) => member.kind === 'type' && member.name.text === name);
    members = type?.kind === 'type' ? type.body.members : [];
  }
  const parameters = method.genericParameters.map(declaredName).join();
  return members.find(
    (member) =>
      member.kind === 'method' &&
      (method.name === CONSTRUCTOR ? member.form !== 'method' : member.name.text === method.name) &&
      member.parameters.map(({ type }) => writtenName(type)).join() === parameters,
  );
}

/** Indentation costs tokens and says nothing that the braces do not. */
const compact = (code: string): string => code.replace(/\s*[\r\n]\s*/g, '\n');

export class Callees {
  private readonly archives: SourceArchives;
  private readonly files = new Map<TypeName, { content: string; types: readonly Member[] } | undefined>();

  constructor(
    private readonly context: Context,
    classPath: ClassPath,
  ) {
    this.archives = new SourceArchives(classPath);
  }

  /** Nearest first. `receiver` is the class, if that is known, of the receiver of the statement's own call. */
  of({ code }: Statement, receiver?: TypeName): string {
    if (!code) return '';
    const { body, labels } = code;
    const found = new Map<MethodInfo, Callee>();
    const add = (callees: readonly Callee[]): void => {
      for (const callee of callees) if (found.size < MAX_METHODS) memo(found, callee.method, () => callee);
    };
    for (const label of labels) {
      const call = body.instructions[label];
      if (call.op !== 'call') continue;
      const made = call.receiver === undefined ? undefined : madeType(body, label, call.receiver);
      add(this.targets(call, (label === labels[0] ? receiver : undefined) ?? made));
    }
    for (const caller of found.values()) add(this.calledBy(caller));
    return [...found.keys()].map((method) => this.codeOf(method)).join('\n\n');
  }

  private targets({ method: ref, dispatch }: InstructionOf<'call'>, receiver: TypeName | undefined): Callee[] {
    const world = worldOf(this.context);
    const isExact = dispatch === 'virtual' && receiver !== undefined && world.is(receiver, ref.owner);
    const method = isExact ? world.dispatch(receiver, ref) : world.method(ref);
    if (!method || isValueType(method.owner) || method.owner === OBJECT || modelOf(method)?.is === 'observer')
      return [];
    if (!method.isAbstract) return [{ method, receiver }];
    const implementations = (world.isSource(method) ? (world.subtypes(method.owner) ?? []) : [])
      .map(({ name }) => ({ method: world.dispatch(name, ref) ?? method, receiver: name }))
      .filter((callee) => !callee.method.isAbstract);
    return implementations.length > 0 ? implementations.slice(0, MAX_IMPLEMENTATIONS) : [{ method }];
  }

  /** A library is followed only within the class: the rest is what a model knows best, and would fill the prompt. */
  private calledBy({ method, receiver = method.owner }: Callee): Callee[] {
    this.context.task.checkpoint();
    const { names } = this.context.hierarchy.ancestry(receiver);
    return (readableBody(method)?.instructions ?? [])
      .flatMap((call) =>
        call.op === 'call' ? this.targets(call, names.has(call.method.owner) ? receiver : undefined) : [],
      )
      .filter(({ method: { owner, isAbstract } }) => {
        const isNear = method.anchor !== undefined || names.has(owner) || outermost(owner) === outermost(method.owner);
        return isNear && !isAbstract;
      });
  }

  private codeOf(method: MethodInfo): string {
    const title = `// ${signatureOf(method)}`;
    const own =
      method.span && !method.isImplied && this.context.program.sources.text(method.span.file)?.slice(method.span);
    const source = own || (method.anchor ? undefined : this.librarySource(method));
    if (source) return `${title}\n${compact(source)}`;
    const body = readableBody(method);
    if (body) return `${title}, from its compiled form\n${listingOf(method, body)}`;
    return `${title} ${method.isAbstract ? 'is abstract' : method.isNative ? 'is native' : 'cannot be read'}`;
  }

  private librarySource(method: MethodInfo): string | undefined {
    const file = memo(this.files, outermost(method.owner), () => {
      const bytes = this.archives.read(method.owner);
      const content = bytes && decodeSource(bytes);
      return content ? { content, types: new ParsedFile(new SourceText('', content)).unit.types } : undefined;
    });
    const declaration = file && !method.isSynthetic ? declarationOf(method, file.types) : undefined;
    return declaration && file?.content.slice(declaration.start, declaration.end);
  }
}
