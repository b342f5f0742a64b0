package javatrace.agent.log;

/** How a call finds its target. The order is part of the format. */
public enum Dispatch {
  VIRTUAL,
  STATIC,
  SPECIAL,
  NEW,
  /** {@code super(…)} or {@code this(…)}. */
  CHAIN,
  LAMBDA,
  DYNAMIC
}
