package drowse.launcher.drive;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user when the disk behind the drive fails, but not for every command that it fails. */
public final class StorageAlarm implements EventSink {
  private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

  private final String disk;
  private final Consumer<String> messages;
  private long quietUntil;

  public StorageAlarm(@Nullable Path image, Consumer<String> messages) {
    this.disk = image == null ? "the disk" : "the image " + image;
    this.messages = messages;
  }

  @Override
  public void accept(long nanos, long microjoules, DriveEvent event) {
    if (event instanceof DriveEvent.StorageFailure(String cause) && nanos >= quietUntil) {
      quietUntil = nanos + QUIET_NANOS;
      messages.accept(disk + " failed, and the guest got an error: " + cause);
    }
  }
}
