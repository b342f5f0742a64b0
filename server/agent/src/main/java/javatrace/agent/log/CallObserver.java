package javatrace.agent.log;

/**
 * Looks at the heap around the calls that may run library code. It is called on the program's own threads, outside the
 * recorder's lock, and must run none of the program's code. What it adds to {@code out} becomes the event's snapshot.
 */
public interface CallObserver {
  /**
   * Runs before every such call, so declining must be quick.
   *
   * @param operands the receiver, if the site has one, then the arguments; valid during this call only
   * @return what {@link #after} needs, or null if it is not to be called
   */
  Object before(CallSite site, Values operands, Values out);

  /**
   * Runs when the call has returned or thrown.
   *
   * @param result the returned or constructed object; null for a primitive, for void and after an exception
   */
  void after(Object state, Object result, Values out);
}
