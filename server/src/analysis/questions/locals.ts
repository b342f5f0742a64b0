// Local variables and parameters, which need no heap: only a parameter looks beyond its method.
import { definedBy, reachingDefinitions } from '../../flow/cfg';
import { readableBody, type MethodInfo } from '../../flow/classes';
import type { Body, Label, Reg } from '../../flow/code';
import { isMain } from '../interpreter';
import type { Writers } from '../state/model';
import { NONE, union } from '../state/sets';
import type { World } from '../world';
import { callSites, displayName, isHook, writtenSites } from './callers';
import { climb } from './climb';
import type { Findings } from './findings';
import { addWriters } from './gaps';

export interface Local {
  readonly method: MethodInfo;
  readonly body: Body;
  readonly register: Reg;
}

/** The variable itself, where `local` is a lambda's or local class's copy of it. */
export function originalOf(world: World, local: Local): Local {
  const { variable } = local.body.registers[local.register];
  if (variable?.kind !== 'captured') return local;
  for (const method of world.program.methodsIn(variable.anchor)) {
    const body = readableBody(method);
    const register =
      body?.registers.findIndex(
        (each) => each.variable?.kind !== 'captured' && each.variable?.anchor.start === variable.anchor.start,
      ) ?? -1;
    if (body && register >= 0) return { method, body, register };
  }
  return local;
}

/** Finds out by running the callers: which call runs this method, and what a library passes it. */
function addPassedValues(world: World, { method, register }: Local, findings: Findings): boolean {
  const { sightings } = climb<Writers>(world, {
    method,
    labels: [0],
    when: 'before',
    see: (_, state, seen = NONE) => union(seen, state.registers()[register]?.from ?? NONE),
    isSettled: (seen) => seen.every(({ kind }) => kind === 'author'),
  });
  const known = sightings.filter(({ root }) => root !== method);
  addWriters(world, known, (seen) => seen, findings);
  return known.length > 0 && known.length === sightings.length;
}

function addCallers(world: World, local: Local, findings: Findings): void {
  const { method } = local;
  const direct = findings.sitesOf(callSites(world, method));
  const isExact = ({ instruction }: (typeof direct)[number]): boolean =>
    instruction.op === 'call' &&
    world.method(instruction.method) === method &&
    (instruction.dispatch !== 'virtual' ||
      method.isFinal ||
      (world.subtypes(method.owner)?.every(({ name }) => world.dispatch(name, method) === method) ?? false));
  const mayBeCalledBack = isHook(world, method);
  if ((mayBeCalledBack || !direct.every(isExact)) && addPassedValues(world, local, findings)) return;
  for (const call of direct) {
    for (const site of findings.sitesOf(writtenSites(world, call)))
      findings.add(site, 'passes', { isSure: isExact(call) });
    const { instruction } = call;
    const abstract = instruction.op === 'closure' ? world.functionalMethod(instruction.type) : undefined;
    if (abstract && world.isSource(abstract))
      for (const site of findings.sitesOf(callSites(world, abstract)))
        findings.add(site, 'passes', { isElsewhere: true, rank: -1 });
    else if (instruction.op === 'closure')
      findings.lacks('Not every call of this function could be followed. Record a run to see who calls it.');
  }
  if (isMain(method)) findings.notes.add('The JVM passes the arguments of main.');
  else if (mayBeCalledBack)
    findings.lacks(`A library may also call ${displayName(method)}. Record a run to see with what.`);
  else if (direct.length === 0) findings.lacks(`Nothing in the workspace calls ${displayName(method)}.`);
}

function addAssignment({ method, body }: Local, label: Label, findings: Findings, rank = 0): void {
  findings.add({ method, instruction: body.instructions[label] }, 'stores', { isSure: true, rank });
}

/** Every write of the variable. */
export function addAllWrites(world: World, local: Local, findings: Findings): void {
  const { body, register } = local;
  if (body.parameters.includes(register)) addCallers(world, local, findings);
  body.instructions.forEach(
    (instruction, label) => definedBy(instruction) === register && addAssignment(local, label, findings),
  );
}

/** The writes that can be the last before one of `labels`. */
export function addReachingWrites(world: World, local: Local, labels: readonly Label[], findings: Findings): void {
  const original = originalOf(world, local);
  // A captured variable is assigned once, so each assignment is the one on its path.
  if (original !== local) return addAllWrites(world, original, findings);
  const { body, register } = local;
  const reaching = reachingDefinitions(body, register, labels);
  reaching.labels.forEach((label, index) => addAssignment(local, label, findings, reaching.labels.length - index));
  if (reaching.fromEntry && (body.parameters.includes(register) || register === body.receiver))
    addCallers(world, local, findings);
  for (const each of body.instructions) if (each.op === 'unknown' && each.problem) findings.lacks(each.problem);
}
