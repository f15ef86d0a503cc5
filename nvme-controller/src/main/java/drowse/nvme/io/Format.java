package drowse.nvme.io;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.CommandTable;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import java.io.IOException;
import java.util.List;
import java.util.function.IntConsumer;

/** Format NVM (NVMe 2.3 §5.2.10). It always erases. */
public final class Format {
  public static final int EFFECTS =
      CommandTable.CHANGES_BLOCKS
          | CommandTable.CHANGES_NAMESPACE
          | CommandTable.NEEDS_NAMESPACE_IDLE;

  private static final int USER_DATA_ERASE = 1;

  private final Namespaces namespaces;
  private final WriteCache cache;
  private final AsyncEvents asyncEvents;
  private final EventStream events;
  private final IntConsumer erasing;

  /** {@code erasing} hears of each namespace that a valid command is about to erase. */
  public Format(
      Namespaces namespaces,
      WriteCache cache,
      AsyncEvents asyncEvents,
      EventStream events,
      IntConsumer erasing) {
    this.namespaces = namespaces;
    this.cache = cache;
    this.asyncEvents = asyncEvents;
    this.events = events;
    this.erasing = erasing;
  }

  public Completion run(Command command) {
    List<Namespace> targets = namespaces.select(command.namespace());
    int format = Bits.field(command.dword10(), 13, 12) << 4 | Bits.field(command.dword10(), 3, 0);
    int protection = Bits.field(command.dword10(), 7, 5);
    Status.INVALID_FORMAT.unless(format < namespaces.blockSizes().size() && protection == 0);
    Status.INVALID_FIELD.unless(Bits.field(command.dword10(), 11, 9) <= USER_DATA_ERASE);
    try {
      for (Namespace namespace : targets) {
        erasing.accept(namespace.id());
        cache.erase(namespace, namespace.locate(0, 0), namespace.bytes(), true);
        if (namespaces.setBlockSize(namespace, namespaces.blockSizes().get(format))) {
          asyncEvents.raise(AsyncEventKind.NAMESPACE_CHANGED);
        }
      }
    } catch (IOException e) {
      events.emit(new DriveEvent.StorageFailure(String.valueOf(e.getMessage())));
      return Completion.of(Status.WRITE_FAULT);
    }
    return Completion.OK;
  }
}
