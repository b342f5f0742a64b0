// Infers a call's type arguments by matching, which is enough to type receivers and lambda parameters. It checks nothing.
import type { Relations } from './relations';
import {
  boxed,
  erasure,
  is,
  isOpen,
  isPrimitiveType,
  mentions,
  named,
  NULL,
  open,
  substitute,
  typeVariable,
  UNKNOWN,
  upperBounds,
  VOID,
  type Bindings,
  type Type,
  type TypeVariable,
} from './type';

/** How a formal type stands to an actual one: it takes a value `from` it, gives one `to` it, or is the `same`. */
type Flow = 'from' | 'to' | 'same';

const upperOf = (type: Type): Type => (type.kind === 'wildcard' ? (type.upper ?? open()) : type);

export class Inference {
  /** From each declared variable to this call's own copy: a method that calls itself has both in play. */
  private readonly copies = new Map<TypeVariable, Type>();
  private readonly found = new Map<Type, Record<Flow, Type[]>>();
  private readonly following = new Set<Type>();

  constructor(
    private readonly relations: Relations,
    variables: readonly TypeVariable[],
    bindings: Bindings,
  ) {
    for (const variable of variables) {
      const copy = typeVariable(variable.name, () =>
        variable.bounds.map((bound) => substitute(substitute(bound, this.copies), bindings)),
      );
      this.copies.set(variable, copy);
      this.found.set(copy, { from: [], to: [], same: [] });
    }
  }

  /** The type in terms of this call's variables. */
  adopt(type: Type): Type {
    return substitute(type, this.copies);
  }

  isUnsettled(type: Type): boolean {
    return mentions(type, (part) =>
      Object.values(this.found.get(part) ?? [[part]]).every((types) => types.length === 0),
    );
  }

  constrain(formal: Type, actual: Type, flow: Flow): void {
    if (this.found.size === 0 || isOpen(actual) || is(actual, NULL) || is(actual, VOID)) return;
    if (formal.kind === 'variable') return this.bound(formal, actual, flow);
    if (is(actual, UNKNOWN)) {
      for (const [variable, { from }] of this.found)
        if (mentions(formal, (part) => part === variable)) from.push(UNKNOWN);
    } else if (formal.kind === 'array') {
      const [array] = upperBounds(actual);
      if (array.kind === 'array' && !isPrimitiveType(array.element))
        this.constrain(formal.element, array.element, flow);
    } else if (formal.kind === 'wildcard') {
      const given = actual.kind === 'wildcard' ? (actual.upper ?? actual.lower) : actual;
      const own = formal.upper ?? formal.lower;
      if (own && given) this.constrain(own, given, flow);
    } else if (formal.args.length > 0) {
      const target = actual.kind === 'variable' ? actual.lower : actual;
      const own = flow === 'to' ? target && this.relations.asSuper(formal, erasure(target)) : formal;
      const given = flow === 'to' ? target : this.relations.asSuper(boxed(actual), formal.name);
      if (own && given?.kind === 'named' && own.args.length === given.args.length)
        own.args.forEach((argument, index) => this.constrainArgument(argument, given.args[index], flow));
    }
  }

  /** The type with what is known so far filled in, and the rest open. */
  solved(type: Type): Type {
    const solution = new Map<TypeVariable, Type>();
    for (const variable of this.found.keys())
      if (variable.kind === 'variable' && mentions(type, (part) => part === variable))
        solution.set(variable, this.solve(variable));
    return substitute(type, solution);
  }

  private constrainArgument(formal: Type, actual: Type, flow: Flow): void {
    if (flow === 'from' && formal.kind === 'wildcard') {
      const lower = actual.kind === 'wildcard' ? actual.lower : actual;
      if (formal.upper) this.constrain(formal.upper, upperOf(actual), 'from');
      else if (formal.lower && lower) this.constrain(formal.lower, lower, 'to');
    } else if (flow === 'to' && actual.kind === 'wildcard') {
      const own = formal.kind === 'wildcard' ? (formal.upper ?? formal.lower) : formal;
      const given = actual.upper ?? actual.lower;
      if (own && given) this.constrain(own, given, actual.upper ? 'to' : 'from');
    } else this.constrain(formal, actual, 'same');
  }

  private bound(variable: TypeVariable, actual: Type, flow: Flow): void {
    const type =
      actual.kind === 'wildcard' ? typeVariable('?', () => upperBounds(actual), actual.lower) : boxed(actual);
    if (!this.found.get(variable)?.[flow].push(type) || this.following.has(variable)) return;
    this.following.add(variable);
    for (const bound of variable.bounds)
      if (flow !== 'to' || bound.kind === 'named') this.constrain(bound, type, 'from');
    this.following.delete(variable);
  }

  private solve(variable: TypeVariable): Type {
    const { same = [], from = [], to = [] } = this.found.get(variable) ?? {};
    const { relations } = this;
    const exact = same.find((type) => !mentions(type, isOpen)) ?? same[0];
    const narrowest = to.find((type) => to.every((other) => relations.isSubtype(type, erasure(other)))) ?? to[0];
    const chosen: Type | undefined = exact ?? (from.length > 0 ? relations.leastUpperBound(from) : narrowest);
    if ((chosen && !mentions(chosen, isOpen)) || this.following.has(variable)) return chosen ?? open(erasure(variable));
    this.following.add(variable);
    const bounds = variable.bounds.map((bound) => this.solved(bound));
    this.following.delete(variable);
    if (chosen) return [...to, ...bounds].reduce((type, target) => refined(relations, type, target), chosen);
    return bounds[0]?.kind === 'named' ? { ...bounds[0], isOpen: true } : (bounds[0] ?? open());
  }
}

/** Fills a type's open arguments from a supertype: `TreeSet<String>`, for an open `TreeSet` and `Collection<String>`. */
function refined(relations: Relations, type: Type, target: Type): Type {
  const owner = type.kind === 'named' && mentions(type, isOpen) ? relations.classes.classNamed(type.name) : undefined;
  if (!owner || type.kind !== 'named' || owner.typeParameters.length !== type.args.length) return type;
  const inference = new Inference(relations, relations.variablesOf(owner), new Map());
  const variables = relations.variablesOf(owner).map((variable) => inference.adopt(variable));
  inference.constrain(named(type.name, variables), target, 'to');
  return named(
    type.name,
    type.args.map((argument, index) =>
      mentions(argument, isOpen) && !inference.isUnsettled(variables[index])
        ? inference.solved(variables[index])
        : argument,
    ),
  );
}
