const { compiled, recorded } = require('./support');

test('a store into an array that a library shares is a candidate, where the read cannot be followed', async () => {
  const classPath = [
    await compiled({
      'lib/Grid.java': `package lib;
        public class Grid {
          private final int[][] cells;
          public Grid(int[][] cells) { this.cells = cells; }
          public int at(int row, int column) { return cells[row + (int) (Math.random() / 2)][column]; }
        }`,
    }),
  ];
  const { ask, linesOf, marked } = await recorded(
    `public class Main {
        public static void main(String[] args) {
            int[][] cells = new int[2][2];
            int[] unshared = new int[2];
            lib.Grid grid = new lib.Grid(cells);
            cells[1][0] = 4; /*=cell*/
            unshared[0] = 4; /*=other*/
            System.out.println(grid./*?cell*/at(1, 0) + /*?other*/unshared[0]);
        }
    }`,
    { classPath, settings: { classPath } },
  );
  const { writers, complete } = await ask('lastWrite', 'cell');
  expect(complete).toBe(false);
  expect(linesOf(writers)).toEqual(expect.arrayContaining(marked('cell')));
  expect(linesOf(writers)).not.toContain(marked('other')[0]);
});
