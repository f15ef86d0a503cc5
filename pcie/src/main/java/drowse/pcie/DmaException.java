package drowse.pcie;

/** A function reached for host memory that it may not use. */
public final class DmaException extends RuntimeException {
  private final boolean unshared;

  public DmaException(String message) {
    this(message, false);
  }

  public DmaException(String message, boolean unshared) {
    // The guest can cause one per command, and the trace would say nothing.
    super(message, null, false, false);
    this.unshared = unshared;
  }

  /**
   * Whether it is the guest's RAM, which the VM's set-up keeps from us: no fault of the guest's.
   */
  public boolean isUnshared() {
    return unshared;
  }
}
