package drowse.pcie;

/** An error on a link, by how Advanced Error Reporting weighs it unless the host says otherwise. */
public enum LinkError {
  /** A receiver error. */
  CORRECTABLE,
  /** A completion time-out. */
  NON_FATAL,
  /** A data link protocol error. */
  FATAL
}
