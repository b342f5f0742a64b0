import { CONSTRUCTOR, INSTANCE_INITIALISER, STATIC_INITIALISER, type Unreadable } from '../../flow/classes';
import type { Body } from '../../flow/code';
import type { TypeName } from '../../flow/types';
import type { Expression, Member, MethodDeclaration, Name, Parsed, Range, Statement } from '../syntax/tree';
import { erasure, VOID, type Type, type TypeVariable } from '../typing/type';
import { Forge, imply, type ImpliedField, type ImpliedMethod } from './forge';
import { withCleanups } from './lombok/annotations';
import { Declared, isInterfaceKind, type ConstantCreation, type SourceClass, type SourceMethod } from './model';
import type { Local, Scope } from './scope';

type Code = Parsed<readonly Statement[]>;

const STATIC = { isStatic: true } as const;

function methodCode(owner: SourceClass, node: MethodDeclaration | ImpliedMethod): Code {
  const block =
    'implied' in node ? { tree: node.implied, problems: [] } : node.body && owner.unit.syntax.block(node.body);
  const statements = withCleanups(block?.tree.statements ?? [], owner.unit.syntax.unit.imports);
  const needsSuper =
    node.form !== 'method' && owner.superclass && !statements.some(({ kind }) => kind === 'constructorCall');
  const closing = new Forge({ start: node.end - 1, end: node.end });
  const stores = node.form === 'compactConstructor' ? node.parameters.map((each) => imply(closing.store(each))) : [];
  return {
    tree: [...(needsSuper ? [new Forge(node.name).superCall()] : []), ...statements, ...stores],
    problems: block?.problems ?? [],
  };
}

/** A class, and not closures, because a large workspace has a hundred thousand of which few are ever looked into. */
export class DeclaredMethod extends Declared implements SourceMethod {
  readonly owner: TypeName;
  readonly name: string;
  readonly isNative: boolean;
  readonly isAbstract: boolean;
  readonly isVarargs: boolean;
  readonly isImplied: boolean;
  readonly scope: Scope;
  readonly typeParameters: readonly TypeVariable[];
  private locals?: readonly Local[];
  private erased?: readonly TypeName[];
  private result?: Type;
  private statements?: Code;

  /** A compact constructor's `node` has the record's components as its parameters. */
  constructor(
    readonly declaring: SourceClass,
    private readonly node: MethodDeclaration | ImpliedMethod,
    around: Scope,
    private readonly initialiser?: { readonly ranges: readonly Range[]; readonly code: () => Code },
  ) {
    super(declaring.unit, node, node.name, isInterfaceKind(declaring.kind));
    ({ scope: this.scope, variables: this.typeParameters } = (this.isStatic ? around.with(STATIC) : around).declaring(
      node.typeParameters,
    ));
    this.owner = declaring.name;
    this.name = node.form === 'method' ? node.name.text : CONSTRUCTOR;
    this.isNative = node.modifiers.includes('native');
    this.isImplied = 'implied' in node;
    this.isAbstract = !this.hasCode && !this.isNative;
    this.isVarargs = node.parameters.at(-1)?.varargs ?? false;
  }

  get ranges(): readonly Range[] {
    return this.initialiser?.ranges ?? [this.node];
  }

  get declaredParameters(): readonly Local[] {
    const { node, scope, owner } = this;
    return (this.locals ??= node.parameters.map(({ name, type }) => ({
      name,
      type: scope.resolve(type),
      isParameter: true,
      owner,
      end: node.end,
    })));
  }

  get genericParameters(): readonly Type[] {
    return this.declaredParameters.map(({ type }) => type);
  }

  get parameters(): readonly TypeName[] {
    if (this.erased) return this.erased;
    const own = this.genericParameters.map(erasure);
    if (this.name !== CONSTRUCTOR) return (this.erased = own);
    const { hiddenParameters, captured } = this.declaring;
    return (this.erased = [...hiddenParameters, ...own, ...captured.map(({ field }) => field.type)]);
  }

  get genericReturns(): Type {
    return (this.result ??= this.node.result ? this.scope.resolve(this.node.result) : VOID);
  }

  get returns(): TypeName {
    return erasure(this.genericReturns);
  }

  private get hasCode(): boolean {
    return this.node.body !== undefined || this.isImplied || this.initialiser !== undefined;
  }

  code(): Code {
    return (this.statements ??= this.initialiser?.code() ?? methodCode(this.declaring, this.node));
  }

  body(): Body | Unreadable | undefined {
    return this.hasCode ? this.declaring.unit.bodyOf(this) : undefined;
  }
}

function assignment(statement: Range, span: Range, name: Name, value: Expression): Statement {
  const target = new Forge(name).path(name.text);
  const expression: Expression = { kind: 'assign', start: span.start, end: span.end, target, value };
  return { kind: 'expression', start: statement.start, end: statement.end, expression };
}

function initialisation(owner: SourceClass, member: Member | ImpliedField, ordinal: number): Code[] {
  const { syntax } = owner.unit;
  const one = <Tree>({ tree, problems }: Parsed<Tree>, make: (tree: Tree) => Statement): Code => ({
    tree: [make(tree)],
    problems,
  });
  if (member.kind === 'initializer') return [one(syntax.block(member.body), (block) => block)];
  if (member.kind === 'enumConstant') {
    const { name, body, start, end } = member;
    const forge = new Forge(name);
    const parsed = member.arguments ? syntax.arguments(member.arguments) : { tree: [], problems: [] };
    const constant = { name: name.text, ordinal };
    const creation: ConstantCreation = {
      ...forge.construct(forge.type('$enum'), parsed.tree),
      start,
      end,
      body,
      constant,
    };
    return [one(parsed, () => assignment(member, member, name, creation))];
  }
  if (member.kind !== 'field') return [];
  return member.declarators.flatMap((each) => {
    const implied = 'implied' in member && member.implied;
    if (implied) return [{ tree: [imply(assignment(member, member, each.name, implied))], problems: [] }];
    return each.initializer
      ? [one(syntax.initializer(each.initializer), (value) => assignment(member, each, each.name, value))]
      : [];
  });
}

/** The methods that run the class's static, and its instance, field initialisers and blocks. */
export function initialisersOf(owner: SourceClass): SourceMethod[] {
  const isInterface = isInterfaceKind(owner.kind);
  const runsAs = (member: Member | ImpliedField): string | undefined => {
    if (member.kind === 'enumConstant') return STATIC_INITIALISER;
    if (member.kind === 'initializer') return member.static ? STATIC_INITIALISER : INSTANCE_INITIALISER;
    if (member.kind !== 'field') return undefined;
    if (!('implied' in member && member.implied) && !member.declarators.some(({ initializer }) => initializer))
      return undefined;
    return isInterface || member.modifiers.includes('static') ? STATIC_INITIALISER : INSTANCE_INITIALISER;
  };
  return [STATIC_INITIALISER, INSTANCE_INITIALISER].flatMap((name) => {
    const members = owner.members.filter((member) => runsAs(member) === name);
    if (members.length === 0) return [];
    const code = (): Code => {
      let ordinal = 0;
      const parts = members.flatMap((member) =>
        initialisation(owner, member, member.kind === 'enumConstant' ? ordinal++ : 0),
      );
      return { tree: parts.flatMap(({ tree }) => tree), problems: parts.flatMap(({ problems }) => problems) };
    };
    const forge = new Forge(owner.anchor);
    const node: MethodDeclaration = {
      kind: 'method',
      form: 'method',
      start: members[0].start,
      end: Math.max(members[0].end, members[members.length - 1].end),
      name: forge.name(name),
      modifiers: name === STATIC_INITIALISER ? ['private', 'static'] : ['private'],
      annotations: [],
      typeParameters: [],
      parameters: [],
      throws: [],
    };
    return [new DeclaredMethod(owner, node, owner.scope, { ranges: members, code })];
  });
}
