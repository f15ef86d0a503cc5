package drowse.pcie;

import java.util.stream.Stream;

/** An error on a link, by how Advanced Error Reporting weighs it unless the host says otherwise. */
public enum LinkError {
  /** A receiver error. */
  CORRECTABLE(0),
  /** A completion time-out. */
  NON_FATAL(1),
  /** A data link protocol error. */
  FATAL(2);

  private final int severity;

  LinkError(int severity) {
    this.severity = severity;
  }

  public int severity() {
    return severity;
  }

  public static LinkError ofSeverity(int severity) {
    return Stream.of(values()).filter(error -> error.severity == severity).findAny().orElseThrow();
  }
}
