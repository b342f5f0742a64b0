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
    return { ...this.at, text };
  }

  type(dotted: string, typeArguments?: readonly TypeNode[]): NamedType {
    const parts = dotted.split('.').map((part, index, all) => ({
      name: this.name(part),
      typeArguments: index === all.length - 1 && typeArguments?.length ? typeArguments : undefined,
    }));
    return { ...this.at, kind: 'named', parts };
  }

  primitive(name: PrimitiveName): TypeNode {
    return { ...this.at, kind: 'primitive', name };
  }

  /** A variable, or a dotted name such as `this.size` or `java.util.Objects`. */
  path(dotted: string): Expression {
    const [first, ...rest] = dotted.split('.');
    const root: Expression =
      first === 'this' ? { ...this.at, kind: 'this' } : { ...this.at, kind: 'name', name: this.name(first) };
    return rest.reduce<Expression>(
      (target, part) => ({ ...this.at, kind: 'select', target, name: this.name(part) }),
      root,
    );
  }

  literal(type: LiteralType, value: string): Expression {
    return { ...this.at, kind: 'literal', type, value };
  }

  binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
    return { ...this.at, kind: 'binary', operator, left, right };
  }

  call(target: Expression | undefined, name: string, ...args: Expression[]): Expression {
    return { ...this.at, kind: 'call', target, name: this.name(name), typeArguments: [], arguments: args };
  }

  construct(type: NamedType, args: readonly Expression[] = []): Extract<Expression, { kind: 'new' }> {
    return { ...this.at, kind: 'new', keyword: this.at, type, arguments: args };
  }

  run(expression: Expression): Statement {
    return { ...this.at, kind: 'expression', expression };
  }

  assign(target: string, value: Expression): Statement {
    return this.run({ ...this.at, kind: 'assign', target: this.path(target), value });
  }

  /** `this.x = x` */
  store({ name }: Property): Statement {
    return this.assign(`this.${name.text}`, this.path(name.text));
  }

  when(condition: Expression, then: Statement): Statement {
    return { ...this.at, kind: 'if', condition, then };
  }

  return(value: Expression): Statement {
    return { ...this.at, kind: 'return', value };
  }

  superCall(): Statement {
    return imply({ ...this.at, kind: 'constructorCall', keyword: this.name('super'), arguments: [] });
  }

  parameter({ name, type }: Property): Parameter {
    return { ...this.at, name: this.name(name.text), type, varargs: false, modifiers: [], annotations: [] };
  }

  field(modifiers: readonly Modifier[], { name, type }: Property, implied?: Expression): ImpliedField {
    return {
      ...this.at,
      kind: 'field',
      modifiers,
      annotations: [],
      declarators: [{ ...this.at, name, type }],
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
      ...this.at,
      kind: 'method',
      form: result ? 'method' : 'constructor',
      modifiers,
      annotations: [],
      name: this.name(name),
      typeParameters: [],
      result,
      parameters: parameters.map((each) => this.parameter(each)),
      throws: [],
      implied: { ...this.at, kind: 'block', statements },
    };
  }
}
