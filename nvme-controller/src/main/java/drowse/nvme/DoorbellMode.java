package drowse.nvme;

/** How the host's doorbell writes reach the drive. */
public enum DoorbellMode {
  /** Through shared memory, which the drive polls. */
  MAPPED,
  /** As one message each. */
  TRAPPED
}
