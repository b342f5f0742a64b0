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

  public CallSite(String owner, String name, String descriptor, boolean hasReceiver) {
    this.owner = owner;
    this.name = name;
    this.descriptor = descriptor;
    this.hasReceiver = hasReceiver;
  }
}
