package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.nvme.Drive;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.storage.BlockStore;
import java.io.Closeable;
import java.io.IOException;
import java.util.Deque;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one drive keeps on the host: its disk and its state file. */
public final class DriveFiles implements EventSink {
  private final Disk disk;
  private final @Nullable StateFile stateFile;
  private final @Nullable StateSaver saver;
  private final StorageAlarm alarm;
  private final Consumer<String> messages;

  private DriveFiles(
      DriveSettings settings, Disk disk, @Nullable StateFile stateFile, Consumer<String> messages) {
    this.disk = disk;
    this.stateFile = stateFile;
    this.messages = messages;
    saver = stateFile == null ? null : new StateSaver(stateFile, messages);
    alarm = new StorageAlarm(settings.image(), messages);
  }

  /** Opens and locks them, and puts on {@code undo} what takes that back without a trace. */
  public static DriveFiles open(
      DriveSettings settings, Consumer<String> messages, Deque<Closeable> undo) {
    DriveProfile profile = settings.profile();
    StateFile stateFile =
        settings.state() == null ? null : StateFile.open(settings.state(), profile);
    if (stateFile != null) {
      undo.push(stateFile);
    }
    Disk disk = Disk.open(settings.image(), settings.size(), profile.storage());
    undo.push(disk::discard);
    if (disk.looksLikeQcow2()) {
      messages.accept(settings.image() + " looks like qcow2, but the guest gets its raw bytes");
    }
    return new DriveFiles(settings, disk, stateFile, messages);
  }

  /** Makes the drive from its disk and from what it retained, which is null if it is new. */
  public Drive build(BiFunction<BlockStore, @Nullable RetainedState, Drive> maker) {
    RetainedState retained = stateFile == null ? null : stateFile.load();
    try {
      return maker.apply(disk.store(), retained);
    } catch (IllegalArgumentException e) {
      throw stateFile != null && retained != null
          ? stateFile.refusal("does not fit this drive: " + e.getMessage())
          : new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** {@code states} throws {@link CannotRunException} once the drive has stopped. */
  public void startSaving(Supplier<RetainedState> states) {
    if (saver != null) {
      saver.start(states);
    }
  }

  @Override
  public void accept(long nanos, long microjoules, DriveEvent event) {
    alarm.accept(nanos, microjoules, event);
    if (saver != null) {
      saver.accept(nanos, microjoules, event);
    }
  }

  /** Saves the last state and lets go of the files, telling {@code failures} what was not saved. */
  public void close(RetainedState last, Consumer<String> failures) {
    if (saver != null) {
      saver.stop();
    }
    try {
      disk.close();
    } catch (IOException e) {
      failures.accept("cannot flush the image: " + IoErrors.reason(e));
    }
    if (stateFile != null) {
      try {
        stateFile.save(last);
      } catch (IOException e) {
        failures.accept(stateFile.cannotSave(e));
      }
      try {
        stateFile.close();
      } catch (IOException e) {
        messages.accept("cannot remove the state file's lock: " + IoErrors.reason(e));
      }
    }
  }
}
