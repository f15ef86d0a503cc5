package drowse.nvme.events;

/** A consumer of the drive's events. It is called on the drive's thread and must not block. */
@FunctionalInterface
public interface EventSink {
  /**
   * Takes one event.
   *
   * @param nanos the drive's clock, from zero at its creation
   * @param microjoules all the energy drawn up to that time
   */
  void accept(long nanos, long microjoules, DriveEvent event);
}
