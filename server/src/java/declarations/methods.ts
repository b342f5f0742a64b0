import { lazy } from '../../base/lazy';
import { CONSTRUCTOR, INSTANCE_INITIALISER, STATIC_INITIALISER } from '../../flow/classes';
import type { Expression, Member, MethodDeclaration, Name, Parsed, Range, Statement } from '../syntax/tree';
import { erasure, VOID } from '../typing/type';
import { Forge, imply, type ImpliedField, type ImpliedMethod } from './forge';
import { declared, isInterfaceKind, type ConstantCreation, type SourceClass, type SourceMethod } from './model';
import type { Scope } from './scope';

type Code = Parsed<readonly Statement[]>;

function methodCode(
  owner: SourceClass,
  node: MethodDeclaration | ImpliedMethod,
  components: MethodDeclaration['parameters'],
): Code {
  const block =
    'implied' in node ? { tree: node.implied, problems: [] } : node.body && owner.unit.syntax.block(node.body);
  const statements = block?.tree.statements ?? [];
  const needsSuper =
    node.form !== 'method' && owner.superclass && !statements.some(({ kind }) => kind === 'constructorCall');
  const closing = new Forge({ start: node.end - 1, end: node.end });
  const stores = node.form === 'compactConstructor' ? components.map((each) => imply(closing.store(each))) : [];
  return {
    tree: [...(needsSuper ? [new Forge(node.name).superCall()] : []), ...statements, ...stores],
    problems: block?.problems ?? [],
  };
}

export function methodOf(
  owner: SourceClass,
  node: MethodDeclaration | ImpliedMethod,
  around: Scope,
  components: MethodDeclaration['parameters'] = [],
  initialiser?: { readonly ranges: readonly Range[]; readonly code: () => Code },
): SourceMethod {
  const { unit } = owner;
  const isConstructor = node.form !== 'method';
  const words = declared(unit, node, node.name, isInterfaceKind(owner.kind));
  const { scope, variables } = (words.isStatic ? around.with({ isStatic: true }) : around).declaring(
    node.typeParameters,
  );
  const nodes = node.form === 'compactConstructor' ? components : node.parameters;
  const locals = lazy(() =>
    nodes.map(({ name, type }) => ({
      name,
      type: scope.resolve(type),
      isParameter: true,
      owner: owner.name,
      end: node.end,
    })),
  );
  const generic = lazy(() => locals().map(({ type }) => type));
  const parameters = lazy(() => {
    const own = generic().map(erasure);
    return isConstructor ? [...owner.hiddenParameters, ...own, ...owner.captured.map(({ field }) => field.type)] : own;
  });
  const returns = lazy(() => (node.result ? scope.resolve(node.result) : VOID));
  const isNative = node.modifiers.includes('native');
  const hasCode = node.body !== undefined || 'implied' in node || initialiser !== undefined;
  const body = lazy(() => (hasCode ? unit.bodyOf(method) : undefined));
  const method: SourceMethod = {
    ...words,
    owner: owner.name,
    declaring: owner,
    name: isConstructor ? CONSTRUCTOR : node.name.text,
    isAbstract: !hasCode && !isNative,
    isNative,
    isVarargs: nodes.at(-1)?.varargs ?? false,
    isImplied: 'implied' in node,
    typeParameters: variables,
    scope,
    ranges: initialiser?.ranges ?? [node],
    code: lazy(initialiser?.code ?? (() => methodCode(owner, node, components))),
    body,
    get declaredParameters() {
      return locals();
    },
    get genericParameters() {
      return generic();
    },
    get parameters() {
      return parameters();
    },
    get genericReturns() {
      return returns();
    },
    get returns() {
      return erasure(returns());
    },
  };
  return method;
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
    return [methodOf(owner, node, owner.scope, [], { ranges: members, code })];
  });
}
