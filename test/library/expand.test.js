const { recorded } = require('./support');

const PROGRAM = `
import java.util.*;
import java.util.concurrent.atomic.*;

public class Main {
    static class Link {
        Link next;
        int number;
    }

    public static void main(String[] args) {
        AtomicStampedReference<Integer> ref = new AtomicStampedReference<>(100, 1);
        ref.compareAndSet(100, 42, 1, 2);
        System.out.println(/*?ref*/ref != null);
        ref.set(7, 7);

        Link ring = new Link();
        ring.next = ring;
        System.out.println(/*?ring*/ring != null);

        Link chain = null;
        for (int i = 0; i < 50; i++) {
            Link link = new Link();
            link.number = i;
            link.next = chain;
            chain = link;
        }
        System.out.println(/*?chain*/chain != null);

        List<Link> links = new ArrayList<>(3);
        links.add(ring);
        links.add(chain);
        Map<String, List<Link>> named = new HashMap<>(2);
        named.put("a", links);
        System.out.println(/*?links*/links != null && /*?named*/named != null);

        int[][] grid = {{1, 2}, {3}};
        int row = 1;
        System.out.println(grid/*?row*/[row] != null);

        List<Integer> large = new ArrayList<>();
        for (int i = 0; i < 30_000; i++) large.add(i);
        System.out.println(/*?large*/large != null);
    }
}`;

const REF = 'ref|java.util.concurrent.atomic.AtomicStampedReference';
const PAIR = 'pair|java.util.concurrent.atomic.AtomicStampedReference$Pair';

const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];

let run;
beforeAll(async () => (run = await recorded(PROGRAM)));

describe('from a recording', () => {
  test('shows the values of that moment', async () => {
    const { tree, evidence } = await run.ask('expand', 'ref', { path: '#all_fields#' });
    expect(tree).toEqual({ [REF]: { [PAIR]: { 'reference|java.lang.Integer': '42', 'stamp|int': '2' } } });
    expect(evidence).toBe('recorded');
  });

  test('keeps only the fields along a path, and every element', async () => {
    const { tree } = await run.ask('expand', 'links', { path: 'links.elementData[0].number' });
    const elements = [{ 'number|int': '0' }, { 'number|int': '49' }, 'null'];
    expect(tree).toEqual({ 'links|java.util.ArrayList': { 'elementData|java.lang.Object[]': elements } });
  });

  test('follows keys and indexes as people type them', async () => {
    const { root } = await run.ask('expand', 'named', { path: 'named["a"][1].number' });
    expect(nodesOf(root).at(-1)).toMatchObject({ path: 'named["a"][1].number', value: '49' });
  });

  test('stops at a cycle', async () => {
    const { root } = await run.ask('expand', 'ring');
    expect(root.children[0]).toEqual({
      name: 'next',
      type: 'Main$Link',
      value: root.value,
      path: 'ring.next',
      more: true,
    });
  });

  test('opens a long chain further from where it was cut', async () => {
    const numbersIn = ({ root }) => nodesOf(root).flatMap(({ name, value }) => (name === 'number' ? [value] : []));
    const first = await run.ask('expand', 'chain');
    expect(numbersIn(first)).toEqual(['47', '48', '49']);
    const { path } = nodesOf(first.root).find(({ more }) => more);
    expect(numbersIn(await run.ask('expand', 'chain', { path }))).toEqual(['44', '45', '46']);
  });

  test.each(['ref', 'named', 'row'])('every path in %s has a sure writer of the value shown', async (name) => {
    const { root } = await run.ask('expand', name);
    for (const { path, value, type } of nodesOf(root)) {
      const { writers, subject } = await run.ask('lastWrite', name, { path });
      expect([path, writers[0]?.evidence]).toEqual([path, 'recorded']);
      if (type === 'int') expect([path, subject.value]).toEqual([path, value]);
    }
  });

  test('shows the elements of a container that was too busy for snapshots', async () => {
    const { root } = await run.ask('expand', 'large');
    expect(root.children).toContainEqual({ name: '[99]', type: 'java.lang.Integer', value: '99', path: 'large[99]' });
  });

  test('names the fields that there are when a path has another', async () => {
    const { notes } = await run.ask('expand', 'ref', { path: 'ref.couple' });
    expect(notes[0]).toBe('AtomicStampedReference has no field couple. Its fields are pair.');
  });
});

describe('without one', () => {
  test('shows structure and no value', async () => {
    const { tree, evidence } = await run.ask('expand', 'ref', { static: true });
    expect(tree).toEqual({ [REF]: { [PAIR]: { 'reference|java.lang.Object': '?', 'stamp|int': '?' } } });
    expect(evidence).toBe('declared');
  });

  test('opens an interface as the class that analysis finds behind it', async () => {
    const { tree } = await run.ask('expand', 'links', { static: true, path: 'links.size' });
    expect(tree).toEqual({ 'links|java.util.ArrayList': { 'size|int': '?' } });
  });

  test('opens a recursive class one level', async () => {
    const { root } = await run.ask('expand', 'chain', { static: true });
    expect(nodesOf(root).map(({ path }) => path)).toEqual(['chain', 'chain.next', 'chain.number']);
  });

  test('takes a type as a debugger spells it', async () => {
    const value = { name: 'e', type: 'AbstractMap.SimpleEntry<String, Integer>', text: 'a=1', path: 'e.key' };
    const { tree } = await run.client.request('trace/expand', value);
    expect(tree).toEqual({ 'e|java.util.AbstractMap$SimpleEntry': { 'key|java.lang.Object': '?' } });
  });
});
