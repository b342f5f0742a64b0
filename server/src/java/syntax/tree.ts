/**
 * The syntax tree for Java 8 to 25: plain data, with UTF-16 offsets into the file's text as typed.
 * Parentheses around an expression leave no node, though enclosing ranges cover them. Annotations on types are dropped.
 */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** `text` has its `\uXXXX` escapes decoded. An unnamed variable is `_`. */
export interface Name extends Range {
  readonly text: string;
}

/** Text that was left out of the tree. `reason` ends a sentence such as "Line 3 was skipped: …". */
export interface Problem extends Range {
  readonly reason: string;
}

/** Code that is parsed on demand, through `SyntaxFile`. */
export interface Deferred<Kind extends 'block' | 'initializer' | 'arguments'> extends Range {
  readonly deferred: Kind;
}

export type PrimitiveName = 'boolean' | 'byte' | 'char' | 'short' | 'int' | 'long' | 'float' | 'double' | 'void';

export interface TypePart {
  readonly name: Name;
  /** Absent for a raw or plain name, empty for `<>`. */
  readonly typeArguments?: readonly TypeNode[];
}

/** `java.util.Map.Entry<K, V>` has four parts. */
export interface NamedType extends Range {
  readonly kind: 'named';
  readonly parts: readonly TypePart[];
}

export type TypeNode =
  | NamedType
  | (Range & { readonly kind: 'primitive'; readonly name: PrimitiveName })
  | (Range & { readonly kind: 'array'; readonly element: TypeNode })
  | (Range & { readonly kind: 'wildcard'; readonly extends?: TypeNode; readonly super?: TypeNode })
  | (Range & { readonly kind: 'var' });

export interface TypeParameter {
  readonly name: Name;
  readonly bounds: readonly TypeNode[];
}

export interface Annotation extends Range {
  /** As written, simple or qualified. */
  readonly name: string;
  /**
   * A lone argument is named `value`. Each value is its tokens joined without space (`AccessLevel.NONE`, `true`,
   * `"set"` with its quotes); `{a, b}` gives two.
   */
  readonly arguments: readonly { readonly name: string; readonly values: readonly string[] }[];
}

export type Modifier =
  | 'public'
  | 'protected'
  | 'private'
  | 'static'
  | 'final'
  | 'abstract'
  | 'native'
  | 'synchronized'
  | 'transient'
  | 'volatile'
  | 'strictfp'
  | 'default'
  | 'sealed'
  | 'non-sealed';

/** Only what is written: the implicit modifiers of interface members, records and enums are not added. */
export interface Modified {
  readonly modifiers: readonly Modifier[];
  readonly annotations: readonly Annotation[];
}

export interface Import extends Range {
  /** `static` with `onDemand` is `import static a.B.*`. */
  readonly kind: 'type' | 'static' | 'module';
  /** Dotted, without `.*`. */
  readonly name: string;
  readonly onDemand: boolean;
}

export interface CompilationUnit {
  /** Empty for the unnamed package. */
  readonly packageName: string;
  readonly imports: readonly Import[];
  /** A compact source file has one, marked `implicit`, that holds everything else. A module declaration has none. */
  readonly types: readonly TypeDeclaration[];
  /** Declarations that could not be read. Those inside bodies come with each body. */
  readonly problems: readonly Problem[];
}

/** The braces of a class, or of an anonymous class or enum constant, and what is between them. */
export interface ClassBody extends Range {
  readonly members: readonly Member[];
}

export interface TypeDeclaration extends Range, Modified {
  readonly kind: 'type';
  readonly form: 'class' | 'interface' | 'enum' | 'record' | 'annotation';
  /** The class of a compact source file: its name is the file's, with an empty range. */
  readonly implicit?: true;
  readonly name: Name;
  readonly typeParameters: readonly TypeParameter[];
  readonly superclass?: NamedType;
  /** `implements`, or an interface's `extends`. */
  readonly interfaces: readonly NamedType[];
  /** Of a record. */
  readonly components: readonly Parameter[];
  readonly body: ClassBody;
}

export interface Parameter extends Range, Modified {
  readonly name: Name;
  /** Includes the dimensions of `int a[]`, and the one of `...`. */
  readonly type: TypeNode;
  readonly varargs: boolean;
}

export interface MethodDeclaration extends Range, Modified {
  readonly kind: 'method';
  readonly form: 'method' | 'constructor' | 'compactConstructor';
  readonly name: Name;
  readonly typeParameters: readonly TypeParameter[];
  /** Absent for constructors. */
  readonly result?: TypeNode;
  /** Without a receiver parameter. */
  readonly parameters: readonly Parameter[];
  readonly throws: readonly NamedType[];
  readonly body?: Deferred<'block'>;
}

/** Runs from the name to the end of the initialiser. `type` includes the dimensions after the name. */
export interface Declarator<Initializer> extends Range {
  readonly name: Name;
  readonly type: TypeNode;
  readonly initializer?: Initializer;
}

export interface FieldDeclaration extends Range, Modified {
  readonly kind: 'field';
  readonly declarators: readonly Declarator<Deferred<'initializer'>>[];
}

export interface EnumConstant extends Range {
  readonly kind: 'enumConstant';
  readonly name: Name;
  readonly arguments?: Deferred<'arguments'>;
  readonly body?: ClassBody;
}

export interface InitializerBlock extends Range {
  readonly kind: 'initializer';
  readonly static: boolean;
  readonly body: Deferred<'block'>;
}

export type Member = TypeDeclaration | MethodDeclaration | FieldDeclaration | EnumConstant | InitializerBlock;

type Node<Kind extends string, Parts = unknown> = Range & { readonly kind: Kind } & Readonly<Parts>;

/** Stands for a statement or initialiser that did not parse. It may have done anything to the names in its text. */
export type Broken = Node<'broken', { reason: string }>;

export type Block = Node<'block', { statements: readonly Statement[] }>;

export type LocalDeclaration = Node<'local', Modified & { declarators: readonly Declarator<Expression>[] }>;

/** A variable of a `for (… : …)` header or of a pattern. */
export interface Variable extends Range {
  readonly name: Name;
  readonly type: TypeNode;
}

export interface CatchClause extends Range {
  readonly types: readonly TypeNode[];
  readonly name: Name;
  readonly body: Block;
}

export type Pattern =
  | Node<'typePattern', Variable>
  | Node<'recordPattern', { type: TypeNode; components: readonly Pattern[] }>
  | Node<'anyPattern'>;

/** One `case` or `default`. Of `case 1: case 2: …`, the first has an empty body. */
export interface SwitchCase extends Range {
  /** Constants, enum names and `null`. */
  readonly constants: readonly Expression[];
  readonly patterns: readonly Pattern[];
  readonly guard?: Expression;
  /** True for `case null, default` too. */
  readonly isDefault: boolean;
  /** With an arrow, `body` is one statement: a block, a `throw`, or an expression (a `yield` in a switch expression). */
  readonly arrow: boolean;
  readonly body: readonly Statement[];
}

export type Statement =
  | Block
  | LocalDeclaration
  | TypeDeclaration
  | Broken
  | Node<'empty'>
  | Node<'expression', { expression: Expression }>
  /** `this(…)`, `super(…)` or `outer.super(…)`, which other statements may precede. */
  | Node<'constructorCall', { keyword: Name; outer?: Expression; arguments: readonly Expression[] }>
  | Node<'if', { condition: Expression; then: Statement; else?: Statement }>
  | Node<'while', { condition: Expression; body: Statement }>
  | Node<'do', { body: Statement; condition: Expression }>
  /** `init` is one `local` or any number of `expression` statements. */
  | Node<'for', { init: readonly Statement[]; condition?: Expression; update: readonly Expression[]; body: Statement }>
  | Node<'forEach', { variable: Variable; iterable: Expression; body: Statement }>
  | Node<'switch', { selector: Expression; cases: readonly SwitchCase[] }>
  | Node<'labeled', { label: Name; body: Statement }>
  | Node<'break', { label?: Name }>
  | Node<'continue', { label?: Name }>
  | Node<'return', { value?: Expression }>
  | Node<'yield', { value: Expression }>
  | Node<'throw', { value: Expression }>
  | Node<'assert', { condition: Expression; message?: Expression }>
  | Node<'synchronized', { lock: Expression; body: Block }>
  | Node<
      'try',
      {
        resources: readonly (LocalDeclaration | Expression)[];
        body: Block;
        catches: readonly CatchClause[];
        finally?: Block;
      }
    >;

export type BinaryOperator =
  | ('+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '>>>' | '&' | '|' | '^')
  | ('&&' | '||' | '==' | '!=' | '<' | '<=' | '>' | '>=');

export type LiteralType = 'int' | 'long' | 'float' | 'double' | 'boolean' | 'char' | 'string' | 'null';

export interface LambdaParameter extends Range {
  readonly name: Name;
  /** Absent when it is left out or is `var`. */
  readonly type?: TypeNode;
}

export type ArrayInitializer = Node<'arrayInitializer', { elements: readonly Expression[] }>;

export type Expression =
  | Broken
  /** `value` is what `String.valueOf` gives for an integer, a boolean, a char, a string or a text block. */
  | Node<'literal', { type: LiteralType; value: string }>
  /** A variable, or the first part of a type or package name: only resolution can tell. */
  | Node<'name', { name: Name }>
  | Node<'select', { target: Expression; name: Name }>
  | Node<'this', { qualifier?: NamedType }>
  /** Only as the target of a `select`, `call` or `methodReference`. */
  | Node<'super', { qualifier?: NamedType }>
  | Node<'classLiteral', { type: TypeNode }>
  /** `bracket` is the `[`. */
  | Node<'element', { array: Expression; index: Expression; bracket: Range }>
  | Node<
      'call',
      { target?: Expression; typeArguments: readonly TypeNode[]; name: Name; arguments: readonly Expression[] }
    >
  /** `keyword` is the `new`; `outer` is what precedes it in `outer.new Inner()`. */
  | Node<
      'new',
      { keyword: Range; outer?: Expression; type: NamedType; arguments: readonly Expression[]; body?: ClassBody }
    >
  /** `type` is the whole array's: `int[][]` for `new int[3][]`, which has one length. */
  | Node<'newArray', { type: TypeNode; lengths: readonly Expression[]; initializer?: ArrayInitializer }>
  /** Bare only as a variable's initialiser, or inside another. */
  | ArrayInitializer
  | Node<'unary', { operator: '+' | '-' | '!' | '~'; operand: Expression }>
  | Node<'increment', { operator: '++' | '--'; prefix: boolean; operand: Expression }>
  | Node<'binary', { operator: BinaryOperator; left: Expression; right: Expression }>
  /** `operator` is `+` for `+=`, and absent for `=`. */
  | Node<'assign', { operator?: BinaryOperator; target: Expression; value: Expression }>
  | Node<'conditional', { condition: Expression; then: Expression; else: Expression }>
  /** More than one type for `(A & B) x`. */
  | Node<'cast', { types: readonly TypeNode[]; operand: Expression }>
  /** With a pattern, `type` is the pattern's. */
  | Node<'instanceof', { operand: Expression; type: TypeNode; pattern?: Pattern }>
  | Node<'lambda', { parameters: readonly LambdaParameter[]; arrow: Range; body: Expression | Block }>
  /** Has `type` where only a type can be meant (`int[]::new`, `List<T>::size`), else `target`. `name` may be `new`. */
  | Node<'methodReference', { target?: Expression; type?: TypeNode; name: Name }>
  | Node<'switchExpression', { selector: Expression; cases: readonly SwitchCase[] }>;

/** `problems` holds every `broken` node of `tree`, and what was mended or dropped without leaving one. */
export interface Parsed<Tree> {
  readonly tree: Tree;
  readonly problems: readonly Problem[];
}

/** One version of one file. Nothing here throws on bad source, and the same argument gives the same nodes again. */
export interface SyntaxFile {
  readonly unit: CompilationUnit;
  /** The members of local and anonymous classes inside it are deferred in turn. Lambdas are not. */
  block(code: Deferred<'block'>): Parsed<Block>;
  initializer(code: Deferred<'initializer'>): Parsed<Expression>;
  arguments(code: Deferred<'arguments'>): Parsed<readonly Expression[]>;
}
