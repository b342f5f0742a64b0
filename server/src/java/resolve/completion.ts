// Whether control can leave a statement at its end, as far as the statement's own shape shows.
import type { Expression, Statement } from '../syntax/tree';

/** The statements directly inside, without those in expressions and classes. */
export function substatements(node: Statement): readonly Statement[] {
  switch (node.kind) {
    case 'block':
      return node.statements;
    case 'if':
      return node.else ? [node.then, node.else] : [node.then];
    case 'switch':
      return node.cases.flatMap(({ body }) => body);
    case 'try':
      return [node.body, ...node.catches.map(({ body }) => body), ...(node.finally ? [node.finally] : [])];
    case 'while':
    case 'do':
    case 'for':
    case 'forEach':
    case 'labeled':
    case 'synchronized':
      return [node.body];
    default:
      return [];
  }
}

const BREAKABLE = new Set(['while', 'do', 'for', 'forEach', 'switch']);

/** Whether a `break` inside leaves the statement: the one with that label, or without any. */
export const isBrokenOutOf = (node: Statement, label?: string): boolean =>
  substatements(node).some((each) =>
    each.kind === 'break'
      ? each.label?.text === label
      : (label !== undefined || !BREAKABLE.has(each.kind)) && isBrokenOutOf(each, label),
  );

const isEndless = (condition?: Expression): boolean =>
  !condition || (condition.kind === 'literal' && condition.value === 'true');

export function canComplete(node: Statement): boolean {
  const all = (statements: readonly Statement[]): boolean => statements.slice(-1).every(canComplete);
  switch (node.kind) {
    case 'return':
    case 'throw':
    case 'break':
    case 'continue':
    case 'yield':
      return false;
    case 'if':
      return !node.else || canComplete(node.then) || canComplete(node.else);
    case 'while':
    case 'for':
    case 'do':
      return !isEndless(node.condition) || isBrokenOutOf(node);
    case 'labeled':
      return canComplete(node.body) || isBrokenOutOf(node, node.label.text);
    case 'try':
      return (
        [node, ...node.catches].some(({ body }) => canComplete(body)) && (!node.finally || canComplete(node.finally))
      );
    case 'switch':
      return (
        !node.cases.some(({ isDefault, patterns }) => isDefault || patterns.length > 0) ||
        isBrokenOutOf(node) ||
        node.cases.some(({ arrow, body }, index) => (arrow || index === node.cases.length - 1) && all(body))
      );
    case 'block':
    case 'synchronized':
      return all(substatements(node));
    default:
      return true;
  }
}
