package javatrace.agent.log;

/** The id of an object under construction, which no code can refer to until {@code Object}'s constructor has run. */
final class Reservation {
  final int id;
  final Class<?> type;
  boolean bound;

  /** What the thread was constructing when this one's {@code super(…)} began. */
  Reservation outer;

  Reservation(int id, Class<?> type) {
    this.id = id;
    this.type = type;
  }
}
