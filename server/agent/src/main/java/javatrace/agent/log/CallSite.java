package javatrace.agent.log;

/** One call instruction in application code. */
public final class CallSite {
  /** The class named in the instruction, with dots. */
  public final String owner;

  /** {@code <init>} for a constructor. */
  public final String name;

  public final String descriptor;

  /** Whether the first operand is a receiver: false for a static method and for a constructor. */
  public final boolean hasReceiver;

  /** The observer's own, for backing off on hot sites. Threads share them without a lock. */
  public int calls;

  public int nextObserved;

  public final Dispatch dispatch;

  /** {@code Runtime.halt}, which runs no shutdown hook. */
  final boolean halts;

  /** Whether the target can be library code whatever the receiver is; null until that is known. */
  Boolean reachesLibrary;

  boolean called;

  public CallSite(String owner, String name, String descriptor, Dispatch dispatch) {
    this.owner = owner;
    this.name = name;
    this.descriptor = descriptor;
    this.dispatch = dispatch;
    this.hasReceiver = dispatch == Dispatch.VIRTUAL || dispatch == Dispatch.SPECIAL;
    this.halts = name.equals("halt") && owner.equals("java.lang.Runtime");
  }
}
