package drowse.pcie.time;

/** A monotonic clock in nanoseconds: {@code System::nanoTime}, or one that a test drives. */
@FunctionalInterface
public interface NanoClock {
  long nanoTime();
}
