package drowse.nvme.queues;

import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.CommandFailure;
import drowse.nvme.command.CommandTable;
import drowse.nvme.command.Completion;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.command.Status;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.pcie.DmaException;
import drowse.pcie.endpoint.Endpoint;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** The admin commands that act on queues (NVMe 2.3 §5.2.1, §5.3). */
public final class QueueCommands {
  private static final int PAGE = DataTransfer.PAGE_BYTES;
  private static final int NOT_ABORTED = 1;

  private final EventStream events;
  private final AsyncEvents asyncEvents;
  private final Endpoint endpoint;
  private final Queues queues;
  private final Dispatcher dispatcher;
  private final BooleanSupplier entrySizesValid;

  /** Takes what says whether CC.IOSQES and CC.IOCQES hold the sizes that Identify gives. */
  public QueueCommands(
      EventStream events,
      AsyncEvents asyncEvents,
      Endpoint endpoint,
      Queues queues,
      Dispatcher dispatcher,
      BooleanSupplier entrySizesValid) {
    this.events = events;
    this.asyncEvents = asyncEvents;
    this.endpoint = endpoint;
    this.queues = queues;
    this.dispatcher = dispatcher;
    this.entrySizesValid = entrySizesValid;
  }

  public void addTo(CommandTable admin, DriveProfile profile) {
    admin.add(0x00, "delete-sq", CommandTable.NO_EFFECTS, this::deleteSubmissionQueue);
    admin.add(0x01, "create-sq", CommandTable.NO_EFFECTS, this::createSubmissionQueue);
    admin.add(0x04, "delete-cq", CommandTable.NO_EFFECTS, this::deleteCompletionQueue);
    admin.add(0x05, "create-cq", CommandTable.NO_EFFECTS, this::createCompletionQueue);
    admin.add(0x08, "abort", CommandTable.NO_EFFECTS, this::abort);
    if (profile.has(Capability.SHADOW_DOORBELLS)) {
      admin.add(0x7c, "doorbell-buffer-config", CommandTable.NO_EFFECTS, this::configureShadows);
    }
  }

  private Completion createCompletionQueue(Command command) {
    String name = "completion queue " + id(command);
    if (!queues.isFreeCompletionId(id(command))) {
      throw misuse(Status.INVALID_QUEUE_IDENTIFIER, name + " exists or was not allocated");
    }
    int size = checkedSize(command, name);
    boolean interrupts = Bits.isSet(command.dword11(), 1);
    int vector = interrupts ? Bits.field(command.dword11(), 31, 16) : 0;
    if (vector >= Interrupter.VECTORS) {
      throw misuse(
          Status.INVALID_INTERRUPT_VECTOR, name + " names vector " + vector + ", past the last");
    }
    queues.add(new CompletionQueue(id(command), command.pointer1(), size, vector, interrupts));
    return Completion.OK;
  }

  private Completion createSubmissionQueue(Command command) {
    String name = "submission queue " + id(command);
    if (!queues.isFreeSubmissionId(id(command))) {
      throw misuse(Status.INVALID_QUEUE_IDENTIFIER, name + " exists or was not allocated");
    }
    int size = checkedSize(command, name);
    int partner = Bits.field(command.dword11(), 31, 16);
    if (partner == 0 || partner > Queues.MAX_IO_QUEUES) {
      throw misuse(
          Status.INVALID_QUEUE_IDENTIFIER, name + " cannot use completion queue " + partner);
    }
    CompletionQueue completions =
        queues
            .completion(partner)
            .orElseThrow(
                () ->
                    misuse(
                        Status.INVALID_COMPLETION_QUEUE,
                        name + " was created before completion queue " + partner));
    queues.add(new SubmissionQueue(id(command), command.pointer1(), size, completions));
    return Completion.OK;
  }

  private Completion deleteSubmissionQueue(Command command) {
    SubmissionQueue queue = deletable(queues.submission(id(command)), "submission", command);
    dispatcher.abortAll(queue);
    queues.remove(queue);
    return Completion.OK;
  }

  private Completion deleteCompletionQueue(Command command) {
    CompletionQueue queue = deletable(queues.completion(id(command)), "completion", command);
    if (queues.submissions().stream().anyMatch(user -> user.completions == queue)) {
      throw misuse(
          Status.INVALID_QUEUE_DELETION, queue + " was deleted before its submission queues");
    }
    queues.remove(queue);
    return Completion.OK;
  }

  private Completion abort(Command command) {
    int commandId = Bits.field(command.dword10(), 31, 16);
    boolean aborted =
        (id(command) == 0 && asyncEvents.abort(commandId))
            || dispatcher.abort(id(command), commandId);
    return Completion.ok(aborted ? 0 : NOT_ABORTED);
  }

  private Completion configureShadows(Command command) {
    Status.INVALID_FIELD.unless(
        isMappedPage(command.pointer1()) && isMappedPage(command.pointer2()));
    queues.useShadows(command.pointer1(), command.pointer2());
    return Completion.OK;
  }

  private boolean isMappedPage(long address) {
    try {
      endpoint.memory().readLong(address);
      return address % PAGE == 0;
    } catch (DmaException _) {
      return false;
    }
  }

  private int checkedSize(Command command, String name) {
    int size = Bits.field(command.dword10(), 31, 16) + 1;
    if (size < 2 || size > Queues.MAX_ENTRIES) {
      throw misuse(
          Status.INVALID_QUEUE_SIZE,
          "%s has %d entries, not 2 to %d".formatted(name, size, Queues.MAX_ENTRIES));
    }
    if (!entrySizesValid.getAsBoolean()) {
      throw misuse(
          Status.INVALID_QUEUE_SIZE, name + " was created with CC.IOSQES or CC.IOCQES wrong");
    }
    if (!Bits.isSet(command.dword11(), 0)) {
      throw misuse(Status.INVALID_FIELD, name + " is not contiguous, which CAP.CQR requires");
    }
    if (command.pointer1() % PAGE != 0) {
      throw misuse(Status.INVALID_PRP_OFFSET, name + " does not start on a page boundary");
    }
    return size;
  }

  private <Q extends Ring> Q deletable(Optional<Q> queue, String kind, Command command) {
    return queue
        .filter(found -> found.id != 0)
        .orElseThrow(
            () ->
                misuse(
                    Status.INVALID_QUEUE_IDENTIFIER,
                    "there is no I/O " + kind + " queue " + id(command) + " to delete"));
  }

  private CommandFailure misuse(Status status, String detail) {
    events.ruleBroken(HostRule.QUEUE_MISUSE, detail);
    return status.failure();
  }

  private static int id(Command command) {
    return Bits.field(command.dword10(), 15, 0);
  }
}
