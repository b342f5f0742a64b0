package javatrace.agent.rewrite;

import java.util.Arrays;

/** A value on the operand stack, known by the sites that can have produced it. */
final class Operand {
  /** The verifier lets no unconstructed object be passed to a probe. */
  enum State {
    READY,
    UNCONSTRUCTED_THIS,
    UNCONSTRUCTED_NEW
  }

  static final Operand UNKNOWN = new Operand(new int[0], State.READY);

  final int[] producers;
  final State state;

  private Operand(int[] producers, State state) {
    this.producers = producers;
    this.state = state;
  }

  static Operand from(Site site, State state) {
    return new Operand(new int[] {site.index}, state);
  }

  /** Copies of it are told from other new objects by identity. */
  static Operand unconstructed() {
    return new Operand(new int[0], State.UNCONSTRUCTED_NEW);
  }

  Operand merge(Operand other) {
    if (other == this) {
      return this;
    }
    int[] both = Arrays.copyOf(producers, producers.length + other.producers.length);
    int count = producers.length;
    for (int producer : other.producers) {
      if (Arrays.binarySearch(producers, producer) < 0) {
        both[count++] = producer;
      }
    }
    Arrays.sort(both, 0, count);
    return new Operand(Arrays.copyOf(both, count), state);
  }
}
