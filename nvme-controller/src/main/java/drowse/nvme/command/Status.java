package drowse.nvme.command;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The statuses that the drive returns, as type << 8 | code (NVMe 2.3 §4.2.3). */
public enum Status {
  SUCCESS(0x000),
  INVALID_OPCODE(0x001),
  INVALID_FIELD(0x002),
  DATA_TRANSFER_ERROR(0x004),
  ABORTED_BY_POWER_LOSS(0x005),
  INTERNAL_ERROR(0x006),
  ABORT_REQUESTED(0x007),
  ABORTED_BY_QUEUE_DELETION(0x008),
  INVALID_NAMESPACE(0x00b),
  COMMAND_SEQUENCE_ERROR(0x00c),
  INVALID_SGL_SEGMENT(0x00d),
  INVALID_SGL_DESCRIPTOR_COUNT(0x00e),
  INVALID_SGL_DATA_LENGTH(0x00f),
  INVALID_SGL_DESCRIPTOR_TYPE(0x011),
  INVALID_PRP_OFFSET(0x013),
  WRITE_PROTECTED(0x020),
  BLOCK_OUT_OF_RANGE(0x080),
  CAPACITY_EXCEEDED(0x081),
  NAMESPACE_NOT_READY(0x082),
  INVALID_COMPLETION_QUEUE(0x100),
  INVALID_QUEUE_IDENTIFIER(0x101),
  INVALID_QUEUE_SIZE(0x102),
  ASYNC_EVENT_LIMIT_EXCEEDED(0x105),
  INVALID_INTERRUPT_VECTOR(0x108),
  INVALID_LOG_PAGE(0x109),
  INVALID_FORMAT(0x10a),
  INVALID_QUEUE_DELETION(0x10c),
  FEATURE_NOT_SAVEABLE(0x10d),
  FEATURE_NOT_NAMESPACE_SPECIFIC(0x10f),
  SELF_TEST_IN_PROGRESS(0x11d),
  INVALID_POWER_LIMIT(0x13e),
  READ_ONLY_RANGE(0x182),
  WRITE_FAULT(0x280),
  UNRECOVERED_READ_ERROR(0x281),
  COMPARE_FAILURE(0x285),
  ACCESS_DENIED(0x286);

  private static final int DO_NOT_RETRY = 1 << 14;

  private final int code;

  Status(int code) {
    this.code = code;
  }

  /** Throws {@link IllegalArgumentException}, with the codes there are, for any other. */
  public static Status failureOf(int code) {
    List<Status> failures = Stream.of(values()).filter(status -> status != SUCCESS).toList();
    return failures.stream()
        .filter(status -> status.code == code)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "0x%x is no status that the drive can fail with; it has %s"
                        .formatted(
                            code,
                            failures.stream()
                                .map(status -> "0x%x".formatted(status.code))
                                .collect(Collectors.joining(", ")))));
  }

  public int code() {
    return code;
  }

  /** The 15 bits of a completion: the code, and Do Not Retry unless a retry could succeed. */
  public int field() {
    boolean retry =
        this == SUCCESS
            || this == ABORT_REQUESTED
            || this == ABORTED_BY_POWER_LOSS
            || this == ABORTED_BY_QUEUE_DELETION;
    return retry ? code : code | DO_NOT_RETRY;
  }

  public CommandFailure failure() {
    return new CommandFailure(this);
  }

  /** Fails the command with this status unless the condition holds. */
  public void unless(boolean condition) {
    if (!condition) {
      throw failure();
    }
  }
}
