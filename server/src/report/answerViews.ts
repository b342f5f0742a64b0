import { quoted } from '../base/quoted';
import type { Expansion, ExpansionNode } from '../protocol/expansion';
import type { Aliases, Answer, Question } from '../protocol/question';
import type { Item, QuestionView, View } from '../protocol/view';
import { basisOf, isCertain, itemOf, shortPlaceOf, withValue, type Setting } from './items';
import { brief, count, joined } from './text';
import { asideItems, writeItems } from './writeItems';

const subjectOf = ({ subject }: Answer): string => withValue(subject.path ?? subject.text, subject.value);

export const NOTHING_HERE = 'Nothing to ask about';

// A progress message is one line.
const MAX_PREVIEWED = 3;
// The rows below such a value have the rest of it.
const MAX_OPENED_VALUE = 44;

export function previewText({ writers }: Answer): string {
  const places = writers.map(({ location }) => shortPlaceOf(location));
  const more = places.length > MAX_PREVIEWED ? ` and ${places.length - MAX_PREVIEWED} more` : '';
  return `So far: ${places.slice(0, MAX_PREVIEWED).join(', ')}${more}. Still searching.`;
}

/** A question in main code folds the tests' writers into one item, which opens as a view of them alone. */
function foldedItems(answer: Answer, request: QuestionView, setting: Setting): Item[] {
  const inTests = answer.writers.filter(({ isInTest }) => isInTest);
  if (request.inTests) return writeItems({ ...answer, writers: inTests, selectedBy: [] }, request, setting);
  if (inTests.length < 2) return writeItems(answer, request, setting);
  const others = writeItems(
    { ...answer, writers: answer.writers.filter(({ isInTest }) => !isInTest) },
    request,
    setting,
  );
  const label = `${count(inTests.length, request.view === 'writers' ? 'writer' : 'candidate')} in tests`;
  return [...others, itemOf({ label, open: { ...request, inTests: true } }, setting)];
}

export function lastWriteView(answer: Answer, question: QuestionView, setting: Setting): View {
  const asides = question.inTests ? [] : asideItems(answer, question, setting);
  if (!answer.subject.text)
    return { title: asides.length > 0 ? 'This line did not run' : NOTHING_HERE, items: asides, notes: answer.notes };
  const items = foldedItems(answer, question, setting);
  const isSettled = answer.complete && !question.inTests && items.length === 1 && isCertain(items[0]);
  const candidates = answer.writers.length > 1 && `${count(answer.writers.length, 'candidate')}, likeliest first`;
  return {
    title: `Last write of ${subjectOf(answer)}`,
    basis: joined('; ', basisOf(answer), candidates),
    items: [...items, ...asides],
    jump: isSettled ? 0 : undefined,
    remark: isSettled ? `Follows ${subjectOf(answer)}.` : undefined,
    notes: answer.notes,
  };
}

export function writersView(answer: Answer, question: QuestionView, setting: Setting): View {
  if (!answer.subject.text) return { title: NOTHING_HERE, items: [], notes: answer.notes };
  const items = foldedItems(answer, question, setting);
  const total = answer.total ?? answer.writers.length;
  const offset = (question.offset ?? 0) + answer.writers.length;
  if (offset < total)
    items.unshift(itemOf({ label: count(total - offset, 'earlier write'), open: { ...question, offset } }, setting));
  const guesses = answer.writers.filter(({ isGuess }) => isGuess).length;
  return {
    title: `${count(total - guesses, answer.mode === 'recorded' ? 'write' : 'writer')} of ${subjectOf(answer)}`,
    basis: joined(
      '; ',
      basisOf(answer),
      guesses > 0 && `then ${count(guesses, 'call')} that only could change it`,
      answer.mode === 'recorded' && total > 1 && 'oldest first',
    ),
    items,
    notes: answer.notes,
  };
}

export function aliasesView({ aliases, notes }: Aliases, setting: Setting): View {
  const items = aliases.map(({ path, alias, evidence }) => itemOf({ label: `${path} is ${alias}`, evidence }, setting));
  return { title: items.length > 0 ? 'Aliases' : 'No aliases found', items, notes };
}

const EXPANSION_BASES: Record<Expansion['evidence'], string> = {
  recorded: 'Values from the recording',
  declared: 'Declared structure; not every value is known',
  inferred: 'Inferred by a language model',
};

function nodeAt(node: ExpansionNode, path: string): ExpansionNode | undefined {
  if (node.path === path) return node;
  for (const child of node.children ?? []) {
    const found = nodeAt(child, path);
    if (found) return found;
  }
  return undefined;
}

/** An object's value, such as `Address#5` or `Address {…}`, already names its type. */
function nodeLabel(name: string, { type, value: whole, children }: ExpansionNode): string {
  const value = whole && children ? brief(whole, MAX_OPENED_VALUE) : whole;
  const simple = type.slice(type.lastIndexOf('.') + 1);
  if (type === 'java.lang.String' && value !== undefined && value !== 'null') return withValue(name, quoted(value));
  return withValue(
    value !== undefined && (/#\d+$/.test(value) || /^[\w$.]+ \{/.test(value)) ? name : `${name}: ${simple}`,
    value,
  );
}

const isEmptySlot = (node: ExpansionNode | undefined): boolean => node?.value === 'null' && /^\[\d+\]$/.test(node.name);

/** Most slots of a container's array are empty: a run of them is one node, under the first one's path. */
function foldEmptySlots(nodes: readonly ExpansionNode[]): ExpansionNode[] {
  const folded: ExpansionNode[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const first = nodes[index];
    while (isEmptySlot(first) && isEmptySlot(nodes[index + 1])) index++;
    folded.push(nodes[index] === first ? first : { ...first, name: `${first.name} to ${nodes[index].name}` });
  }
  return folded;
}

/** A value that is known only by its text has no `question`, and so no further ones. */
export function expansionView(expansion: Expansion, question: Question | undefined, setting: Setting): View {
  const { root, notes } = expansion;
  if (!root) return { title: 'Nothing to expand', items: [], notes };
  const item = (node: ExpansionNode): Item => {
    const { path } = node;
    const children = node.children?.length ? foldEmptySlots(node.children).map(item) : undefined;
    const open = question && node.more ? ({ ...question, view: 'expand', path } as const) : undefined;
    const why = question && ({ ...question, view: 'lastWrite', path } as const);
    return itemOf({ label: nodeLabel(node.name, node), children, open, why }, setting);
  };
  const focus = (question?.path !== undefined && nodeAt(root, question.path)) || root;
  return {
    title: nodeLabel(focus === root ? root.name : focus.path, focus),
    basis: EXPANSION_BASES[expansion.evidence],
    items: foldEmptySlots(focus.children ?? []).map(item),
    notes,
  };
}
