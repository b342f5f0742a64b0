// A whole method, from its hidden parameters to its last statement.
import { CONSTRUCTOR, STATIC_INITIALISER, type FieldInfo, type MethodInfo } from '../../flow/classes';
import type { Body, FieldRef, Reg } from '../../flow/code';
import type { Hierarchy } from '../../flow/hierarchy';
import type { SourceMethod } from '../declarations/model';
import type { Facts } from '../resolve/resolver';
import { call } from './calls';
import { Emitter, impliedAt } from './emitter';
import { branch, value } from './expressions';
import { Frame } from './frame';
import { noteOn, type Lowering, type Shared } from './lowering';
import { statement } from './statements';

export interface Lowered {
  readonly body: Body;
  /** At any depth, outermost first. */
  readonly lambdas: readonly MethodInfo[];
}

const referenceTo = ({ owner, name, type }: FieldInfo): FieldRef => ({ owner, name, type });

function start(shared: Shared, method: MethodInfo, code: Emitter, frame: Frame): Lowering {
  const lowering: Lowering = {
    ...shared,
    method,
    code,
    frame,
    enclosures: [],
    value: (node) => value(lowering, node),
    effect: (node) => void (node.kind === 'call' ? call(lowering, node) : value(lowering, node)),
    branch: (node, ifTrue, ifFalse) => branch(lowering, node, ifTrue, ifFalse),
    statement: (node) => statement(lowering, node),
    inner(lambda, span) {
      const emitter = new Emitter(span, lambda.isImplied === true);
      return start(shared, lambda, emitter, frame.inner(emitter, span));
    },
  };
  return lowering;
}

/** Declares the parameters, and puts what a local or inner class takes from outside where its code will look for it. */
function enter({ code, frame }: Lowering, method: SourceMethod): Reg[] {
  const { owner, receiver: object } = frame;
  const source = impliedAt(method.anchor);
  const isConstructor = method.name === CONSTRUCTOR;
  frame.hidden = isConstructor ? owner.hiddenParameters.map((type) => code.register(type)) : [];
  const parameters = [...frame.hidden, ...method.declaredParameters.map((local) => frame.declare(local))];
  if (isConstructor && owner.outerField)
    code.emit({ op: 'putField', object, field: referenceTo(owner.outerField), from: parameters[0] }, source);
  for (const { local, field: info } of method.isStatic ? [] : owner.captured) {
    const [register, field] = [frame.declare(local, true), referenceTo(info)];
    if (isConstructor) {
      parameters.push(register);
      code.emit({ op: 'putField', object, field, from: frame.read(local, source) }, source);
    } else
      code.emit(
        { op: 'copy', to: register, from: code.value(field.type, { op: 'getField', object, field }, source) },
        source,
      );
  }
  return parameters;
}

export function lowerMethod(hierarchy: Hierarchy, method: SourceMethod, facts: Facts): Lowered {
  const { declaring, span, name } = method;
  const code = new Emitter(span, method.isImplied === true);
  const memberName = name === STATIC_INITIALISER ? 'static' : name.startsWith('<') ? 'new' : name;
  const shared: Shared = { hierarchy, facts, lambdas: new Map(), memberName };
  const lowering = start(shared, method, code, new Frame(code, declaring, span, method.isStatic));
  const { tree, problems } = method.code();
  const parameters = code.within(method.anchor, () => enter(lowering, method));
  // Some repairs leave no node behind, and an answer from mended code must still say so.
  const left = new Set([...facts.mentioned.keys()].map((node) => node.start));
  for (const problem of problems.filter((each) => !left.has(each.start)))
    code.within(problem, () =>
      code.emit({ op: 'unknown', operands: [], problem: noteOn(declaring.unit.text, problem) }, impliedAt(problem)),
    );
  tree.forEach(lowering.statement);
  const lambdas = [...shared.lambdas].sort(([a], [b]) => a.start - b.start).map(([, lambda]) => lambda.method);
  return { body: code.finish(lowering.frame.receiver, parameters), lambdas };
}
