package drowse.nvme.command;

/** Ends a command with an error status. */
public final class CommandFailure extends RuntimeException {
  private final Status status;

  CommandFailure(Status status) {
    // The guest can cause one per command, and the trace would say nothing.
    super(status.name(), null, false, false);
    this.status = status;
  }

  public Status status() {
    return status;
  }
}
