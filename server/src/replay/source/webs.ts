// Variables without a table of their names: javac reuses slots, so a slot's sites are split by which reads see which stores.
import { memo } from '../../base/memo';
import type { RecordedMethod, Site } from '../../trace/sites';

/** Each is the reads and stores of one variable, or of one of the compiler's temporaries. A variable can have several. */
export function websOf({ sites }: RecordedMethod): Site[][] {
  const base = sites[0].id;
  const previous = sites.map((): number[] => []);
  for (const { id, successors } of sites) for (const next of successors) previous[next - base]?.push(id - base);
  const parents = sites.map((_, index) => index);
  const rootOf = (index: number): number => {
    while (parents[index] !== index) index = parents[index] = parents[parents[index]];
    return index;
  };
  sites.forEach(({ kind, slot }, read) => {
    const seen = new Set(kind === 'readLocal' ? previous[read] : []);
    for (const at of seen) {
      // An earlier read has been joined to its stores already.
      const isEnd = sites[at].slot === slot && (sites[at].kind === 'writeLocal' || at < read);
      if (isEnd) parents[rootOf(read)] = rootOf(at);
      // A variable that a handler reads was in scope all through the code before it.
      else if (sites[at].kind === 'catch') {
        const last = sites.findLastIndex((each, index) => index < at && each.slot === slot);
        if (last >= 0) parents[rootOf(read)] = rootOf(last);
      } else for (const earlier of previous[at]) seen.add(earlier);
    }
  });
  const webs = new Map<number, Site[]>();
  sites.forEach((site, index) => site.slot !== undefined && memo(webs, rootOf(index), (): Site[] => []).push(site));
  return [...webs.values()];
}
