package drowse.pcie;

/** A function reached for host memory that it may not use. */
public final class DmaException extends RuntimeException {
  public DmaException(String message) {
    // The guest can cause one per command, and the trace would say nothing.
    super(message, null, false, false);
  }
}
