// Syntax for the code that the language or Lombok writes.
import type {
  BinaryOperator,
  Block,
  Expression,
  FieldDeclaration,
  LiteralType,
  MethodDeclaration,
  Modifier,
  Name,
  NamedType,
  Parameter,
  PrimitiveName,
  Range,
  Statement,
  TypeNode,
} from '../syntax/tree';

export interface ImpliedMethod extends MethodDeclaration {
  readonly implied: Block;
}

export interface ImpliedField extends FieldDeclaration {
  /** The initialiser of its one declarator, if it has one. */
  readonly implied: Expression | undefined;
}

/** A field as generated code needs it. */
export interface Property {
  readonly name: Name;
  readonly type: TypeNode;
}

const impliedStatements = new WeakSet<Statement>();

/** Marks a statement that is added to a body which is otherwise the user's own. */
export function imply(statement: Statement): Statement {
  impliedStatements.add(statement);
  return statement;
}

export const isImplied = (statement: Statement): boolean => impliedStatements.has(statement);

/** Makes nodes that all stand at one place. What is known of an expression is kept by node, so none may be used twice. */
export class Forge {
  readonly at: Range;

  constructor({ start, end }: Range) {
    this.at = { start, end };
  }

  name(text: string): Name {
    return { text, ...this.at };
  }

  type(dotted: string, typeArguments?: readonly TypeNode[]): NamedType {
    const parts = dotted.split('.').map((part, index, all) => ({
      name: this.name(part),
      typeArguments: index === all.length - 1 && typeArguments?.length ? typeArguments : undefined,
    }));
    return { kind: 'named', ...this.at, parts };
  }

  primitive(name: PrimitiveName): TypeNode {
    return { kind: 'primitive', ...this.at, name };
  }

  /** A variable, or a dotted name such as `this.size` or `java.util.Objects`. */
  path(dotted: string): Expression {
    const [first, ...rest] = dotted.split('.');
    const root: Expression =
      first === 'this' ? { kind: 'this', ...this.at } : { kind: 'name', ...this.at, name: this.name(first) };
    return rest.reduce<Expression>(
      (target, part) => ({ kind: 'select', ...this.at, target, name: this.name(part) }),
      root,
    );
  }

  literal(type: LiteralType, value: string): Expression {
    return { kind: 'literal', ...this.at, type, value };
  }

  binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
    return { kind: 'binary', ...this.at, operator, left, right };
  }

  call(target: Expression | undefined, name: string, ...args: Expression[]): Expression {
    return { kind: 'call', ...this.at, target, name: this.name(name), typeArguments: [], arguments: args };
  }

  construct(type: NamedType, args: readonly Expression[] = []): Extract<Expression, { kind: 'new' }> {
    return { kind: 'new', ...this.at, keyword: this.at, type, arguments: args };
  }

  run(expression: Expression): Statement {
    return { kind: 'expression', ...this.at, expression };
  }

  assign(target: string, value: Expression): Statement {
    return this.run({ kind: 'assign', ...this.at, target: this.path(target), value });
  }

  /** `this.x = x` */
  store({ name }: Property): Statement {
    return this.assign(`this.${name.text}`, this.path(name.text));
  }

  when(condition: Expression, then: Statement): Statement {
    return { kind: 'if', ...this.at, condition, then };
  }

  return(value: Expression): Statement {
    return { kind: 'return', ...this.at, value };
  }

  superCall(): Statement {
    return imply({ kind: 'constructorCall', ...this.at, keyword: this.name('super'), arguments: [] });
  }

  parameter({ name, type }: Property): Parameter {
    return { name: this.name(name.text), ...this.at, type, varargs: false, modifiers: [], annotations: [] };
  }

  field(modifiers: readonly Modifier[], { name, type }: Property, implied?: Expression): ImpliedField {
    return {
      kind: 'field',
      ...this.at,
      modifiers,
      annotations: [],
      declarators: [{ name, type, ...this.at }],
      implied,
    };
  }

  /** With no `result` it is a constructor. */
  method(
    modifiers: readonly Modifier[],
    result: TypeNode | undefined,
    name: string,
    parameters: readonly Property[],
    statements: readonly Statement[],
  ): ImpliedMethod {
    return {
      kind: 'method',
      ...this.at,
      form: result ? 'method' : 'constructor',
      modifiers,
      annotations: [],
      name: this.name(name),
      typeParameters: [],
      result,
      parameters: parameters.map((each) => this.parameter(each)),
      throws: [],
      implied: { kind: 'block', ...this.at, statements },
    };
  }
}
