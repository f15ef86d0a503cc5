package drowse.nvme.command;

import drowse.pcie.DmaException;
import java.util.Arrays;
import java.util.BitSet;

/** The commands of one queue type, by opcode. Log 05h is derived from it. */
public final class CommandTable {
  public static final int OPCODES = 256;

  /** Effects of a command, as bits of its entry in log 05h. */
  public static final int NO_EFFECTS = 0;

  public static final int CHANGES_BLOCKS = 1 << 1;
  public static final int CHANGES_NAMESPACE = 1 << 2;
  public static final int NEEDS_NAMESPACE_IDLE = 1 << 16;

  private static final int SUPPORTED = 1;

  /** Runs one command; it throws {@link CommandFailure} for an error status. */
  @FunctionalInterface
  public interface Handler {
    Completion run(Command command);
  }

  private record Entry(String name, int effects, Handler handler) {}

  private static final Entry UNKNOWN =
      new Entry("unknown", 0, _ -> Completion.of(Status.INVALID_OPCODE));

  private final Entry[] entries = new Entry[OPCODES];
  private final BitSet selfTracing = new BitSet();

  public CommandTable() {
    Arrays.fill(entries, UNKNOWN);
  }

  public void add(int opcode, String name, int effects, Handler handler) {
    entries[opcode] = new Entry(name, effects | SUPPORTED, handler);
  }

  /** Adds a command that emits an event of its own, in place of the general one. */
  public void addSelfTracing(int opcode, String name, Handler handler) {
    add(opcode, name, NO_EFFECTS, handler);
    selfTracing.set(opcode);
  }

  public boolean tracesItself(int opcode) {
    return selfTracing.get(opcode);
  }

  public String name(int opcode) {
    return entries[opcode].name;
  }

  public int effects(int opcode) {
    return entries[opcode].effects;
  }

  public Completion run(Command command) {
    return command.isFused()
        ? Completion.of(Status.INVALID_FIELD)
        : attempt(entries[command.opcode()].handler, command);
  }

  /** Runs a handler and turns its failure into a status. */
  public static Completion attempt(Handler handler, Command command) {
    try {
      return handler.run(command);
    } catch (CommandFailure failure) {
      return Completion.of(failure.status());
    } catch (DmaException _) {
      return Completion.of(Status.DATA_TRANSFER_ERROR);
    }
  }
}
