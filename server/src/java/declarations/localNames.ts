// The binary names of local and anonymous classes, which javac numbers in the order that it resolves them.
import { memo } from '../../base/memo';
import type { TypeName } from '../../flow/types';
import type { ClassBody, Expression, Member, Range, Statement } from '../syntax/tree';
import type { ImpliedMethod } from './forge';
import type { SourceClass } from './model';

type Node = Expression | Statement;

const DECLARES = /(?<![.\w])(?:class|interface|enum|record)\s|\\u/;
const mayDeclare = (code: string): boolean => DECLARES.test(code) || (/\bnew\b/.test(code) && /\)\s*[{/]/.test(code));

/** Arguments whose type can depend on the method are resolved after the call's receiver, and the others before it. */
const waitsForTarget = (node: Expression): boolean =>
  ['lambda', 'methodReference', 'conditional', 'switchExpression', 'call'].includes(node.kind) ||
  (node.kind === 'new' && node.type.parts.at(-1)?.typeArguments?.length === 0);

function childrenOf(part: object): readonly unknown[] {
  const node = part as Node;
  if (node.kind === 'call' || node.kind === 'new' || node.kind === 'constructorCall') {
    const [late, early] = [
      node.arguments.filter(waitsForTarget),
      node.arguments.filter((each) => !waitsForTarget(each)),
    ];
    if (node.kind !== 'new') return [early, node.kind === 'call' ? node.target : node.outer, late];
    const own = node.body && { declares: node.body, simple: '' };
    return [node.outer, early, own, late];
  }
  if (node.kind === 'type') return [{ declares: node.body, simple: node.name.text }];
  if (node.kind === 'for') return [node.init, node.condition, node.body, node.update];
  return Object.values(part);
}

class Numbering {
  readonly names = new Map<ClassBody, TypeName>();
  private readonly counts = new Map<string, number>();
  private next = 0;

  constructor(private readonly owner: SourceClass) {}

  /** Reads members in order until `isDone`, or to the end. */
  advance(isDone: () => boolean): void {
    const { members } = this.owner;
    while (this.next < members.length && !isDone()) this.walk(this.codeOf(members[this.next++]));
  }

  name(body: ClassBody, simple: string): TypeName {
    return memo(this.names, body, () => {
      const count = (this.counts.get(simple) ?? 0) + 1;
      this.counts.set(simple, count);
      return `${this.owner.name}$${count}${simple}`;
    });
  }

  private codeOf(member: Member | ImpliedMethod): unknown {
    const { syntax, text } = this.owner.unit;
    const matters = <Code extends Range>(code?: Code): code is Code =>
      code !== undefined && mayDeclare(text.content.slice(code.start, code.end));
    if ('implied' in member) return member.implied;
    if (member.kind === 'field')
      return member.declarators.map(({ initializer }) => matters(initializer) && syntax.initializer(initializer).tree);
    if (member.kind === 'enumConstant')
      return [
        matters(member.arguments) && syntax.arguments(member.arguments).tree,
        member.body && { declares: member.body, simple: '' },
      ];
    return member.kind !== 'type' && matters(member.body) && syntax.block(member.body).tree;
  }

  private walk(code: unknown): void {
    for (const stack = [code]; stack.length > 0;) {
      const part = stack.pop();
      if (typeof part !== 'object' || part === null) continue;
      if ('declares' in part && 'simple' in part) this.name(part.declares as ClassBody, String(part.simple));
      else for (const child of childrenOf(part).toReversed()) stack.push(child);
    }
  }
}

const numberings = new WeakMap<SourceClass, Numbering>();
const numberingOf = (owner: SourceClass): Numbering => memo(numberings, owner, () => new Numbering(owner));

/** `simple` is empty for an anonymous class. */
export function localName(owner: SourceClass, body: ClassBody, simple: string): TypeName {
  const numbering = numberingOf(owner);
  numbering.advance(() => numbering.names.has(body));
  return numbering.name(body, simple);
}

/** The body of the class, directly inside `owner`'s code, that is `name` or has it inside. */
export function localBodyNamed(owner: SourceClass, name: TypeName): ClassBody | undefined {
  const numbering = numberingOf(owner);
  const find = (): ClassBody | undefined =>
    [...numbering.names].find(([, each]) => `${name}$`.startsWith(`${each}$`))?.[0];
  numbering.advance(() => find() !== undefined);
  return find();
}
