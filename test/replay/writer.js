// Writes Java programs in which every write stores a value of its own: its line times a million, plus a count.
const fc = require('fast-check');

const PER_LINE = 1_000_000;
// Far more choices than one program takes.
const DRAWS = 4000;

/** What every generated program calls. Each read prints its program, line, value, and the line that made the object. */
const LOG = `public class Log {
    static int count;
    static int program;
    static java.util.Random random;

    static void start(int seed) {
        program = seed;
        count = 0;
        random = new java.util.Random(seed);
        random.nextInt();
    }

    static boolean flip() {
        return random.nextInt(3) > 0;
    }

    static int pick(int bound) {
        return random.nextInt(bound);
    }

    static void see(int line, Object value, int born) {
        System.out.println(program + " " + line + " " + value + " " + born);
    }
}
`;

class Writer {
  lines = [];
  /** By line, the column of each read that is printed. Both count from 0. */
  reads = new Map();
  #depth = 0;
  #names = 0;
  #draws;

  constructor(seed) {
    this.#draws = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: DRAWS });
  }

  below(bound) {
    return this.#draws.pop() % bound;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  fresh(prefix) {
    return prefix + this.#names++;
  }

  /** `$` becomes a value that names this line, `@` the line's number, and `^` marks the read to ask about. */
  line(text) {
    const number = this.lines.length + 1;
    const code =
      '    '.repeat(this.#depth) + text.replaceAll('$', `${number * PER_LINE} + ++Log.count`).replaceAll('@', number);
    if (code.includes('^')) this.reads.set(number - 1, code.indexOf('^'));
    this.lines.push(code.replace('^', ''));
  }

  see(read, born = 0) {
    this.line(`Log.see(@, ${read}, ${born});`);
  }

  block(opening, fill, closing = '}') {
    this.line(opening);
    this.#depth++;
    fill();
    this.#depth--;
    if (closing) this.line(closing);
  }

  get text() {
    return `${this.lines.join('\n')}\n`;
  }
}

module.exports = { LOG, PER_LINE, Writer };
