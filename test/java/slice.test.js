const { MethodSummaries } = require('../../dist/analysis/summaries');
const { staticSlice } = require('../../dist/query/static/slice');
const { programOf } = require('./support');

const FILE = '/Main.java';
const MAIN = `import java.util.*;
public class Main {
    static int twice(int value) {
        return value * 2; // doubled
    }
    public static void main(String[] args) {
        int seed = 3; // seed
        int noise = 7; // noise
        int limit = new Random().nextInt(); // limit
        Map<String, Integer> map = new HashMap<>(); // map
        map.put("other", noise); // other
        map.put("key", twice(seed)); // put
        int result = 0; // zero
        if (limit > 2) { // guard
            result = map.get("key"); // got
        }
        if (noise > 9) { // unrelated
            noise++;
        }
        System.out.println(result); // shown

        int sum = 0; // start
        for (int i = 0; i < 5000; i++) { // header
            sum += seed; // added
        }
        System.out.println(sum); // total
    }
}`;

const { context } = programOf({ [FILE]: MAIN });
const base = context();
const summaries = new MethodSummaries(base.program, base.hierarchy);
const tagOf = ({ location }) => /\/\/ (\w+)/.exec(MAIN.split('\n')[location.range.start.line])?.[1];

function slice(text, options = {}) {
  const found = staticSlice({ ...base, summaries }, FILE, MAIN.indexOf(text), options);
  const tag = (id) => tagOf(found.nodes.find((node) => node.id === id));
  return {
    ...found,
    tags: found.nodes.map(tagOf),
    links: found.edges.map(({ from, to, kind }) => `${tag(from)} ${kind} ${tag(to)}`),
  };
}

test('data dependences go through containers and calls, and leave out what does not matter', () => {
  const { tags, complete } = slice('result); // shown');
  expect(tags[0]).toBe('shown');
  expect(tags.slice(1).sort()).toEqual(['doubled', 'got', 'map', 'put', 'seed', 'zero']);
  expect(complete).toBe(true);
});

test('control adds the branches that decided a statement, and what they read', () => {
  const { links, tags } = slice('result); // shown', { control: true });
  expect(links).toEqual(expect.arrayContaining(['got control guard', 'guard data limit']));
  expect(tags).not.toContain('unrelated');
});

test('a loop is folded into its statements', () => {
  const { links, tags } = slice('sum); // total', { control: true });
  expect(tags.toSorted()).toEqual(['added', 'header', 'seed', 'start', 'total']);
  expect(links).toEqual(expect.arrayContaining(['added data added', 'added control header']));
});

test('a depth marks the nodes that have more, and each opens at the start of its location', () => {
  const { nodes, complete, notes } = slice('result); // shown', { depth: 1 });
  expect(nodes.filter(({ more }) => more).map(tagOf)).toEqual(['got']);
  expect({ complete, notes }).toEqual({ complete: false, notes: [expect.stringContaining('depth 1')] });
  expect(slice('result = map', { depth: 1 }).tags).toEqual(['got', 'map', 'put']);
  expect(slice('put("key"', { depth: 1 }).tags.toSorted()).toEqual(['doubled', 'map', 'put', 'seed']);
  expect(slice('if (limit', { depth: 1 }).tags).toEqual(['guard', 'limit']);
});

test('a place without code gets a note', () => {
  expect(slice('import')).toMatchObject({
    nodes: [],
    complete: false,
    notes: [expect.stringContaining('nothing to ask')],
  });
});
