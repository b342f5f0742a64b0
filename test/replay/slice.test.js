const { lineOf, replay } = require('./support');

const MAIN = `import java.util.*;

public class Main {
    static int twice(int value) {
        return value * 2; /*=data*/
    }

    public static void main(String[] args) throws Exception {
        int seed = args.length + 3; /*=data*/
        int noise = 7; /*=text*/
        int limit = 5; /*=control*/
        Map<String, Integer> map = new HashMap<>(); /*=data*/
        map.put("other", noise);
        Thread worker = new Thread(() -> {
            map.put("key", twice(seed)); /*=data*/
        });
        worker.start();
        worker.join();
        int result = 0;
        if (limit > 2) { /*=control*/
            result = map.get("key"); /*=data*/ /*=near*/
        }
        System.out.println(/*?data*/result); /*=data*/ /*=near*/

        int sum = 0; /*=loop*/
        int stride = 2; /*=loop*/
        for (int i = 0; i < 5000; i++) {
            sum += stride; /*=loop*/
        }
        System.out.println(/*?loop*/sum); /*=loop*/

        StringBuilder text = new StringBuilder(); /*=text*/
        text.append("a"); /*=text*/
        text.append(noise > 1 ? "b" : "c"); /*=text*/
        System.out.println(text./*?text*/toString()); /*=text*/
    }
}
`;

let run;
beforeAll(async () => (run = await replay({ 'Main.java': MAIN })));

const linesOf = ({ nodes }) => [...new Set(nodes.map(lineOf))].sort((a, b) => a - b);

test.each(['data', 'loop', 'text'])('the slice at ?%s has what the value was made from, and no more', async (name) => {
  const slice = await run.ask('slice', name);
  expect(linesOf(slice)).toEqual(run.marked(name));
  expect(lineOf(slice.nodes[0])).toBe(run.params(name).position.line + 1);
  expect(slice.edges.filter(({ kind, evidence }) => kind !== 'data' || evidence === 'possible')).toEqual([]);
});

test('control adds the branches that decided, and what they read', async () => {
  const slice = await run.ask('slice', 'data', { control: true });
  expect(linesOf(slice)).toEqual(expect.arrayContaining([...run.marked('data'), ...run.marked('control')]));
  const decided = slice.edges.filter(({ kind }) => kind === 'control');
  expect(decided.map(({ to }) => slice.nodes.find(({ id }) => id === to).text)).toContainEqual(
    expect.stringMatching(/^if \(limit/),
  );
});

test('a loop is one node', async () => {
  const { nodes } = await run.ask('slice', 'loop');
  expect(nodes.map(({ times }) => times > 1)).toEqual([false, true, false, false]);
});

test('a slice to a depth can be opened node by node', async () => {
  const near = await run.ask('slice', 'data', { depth: 1 });
  expect([linesOf(near), near.complete]).toEqual([run.marked('near'), false]);
  const reached = new Set(linesOf(near));
  const open = near.nodes.filter(({ more }) => more);
  for (const { location, step } of open) {
    const { nodes } = await run.ask('slice', 'data', { position: location.range.start, step, depth: 1 });
    for (const node of nodes) if (!reached.has(lineOf(node)) && reached.add(lineOf(node))) open.push(node);
  }
  expect([...reached].sort((a, b) => a - b)).toEqual(run.marked('data'));
});
