package drowse.launcher.callers;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the lines that callers.sh sends, and gives each of the drive's Set Features at its end. */
final class Ftrace {
  /** Far more than an admin queue holds. */
  private static final int MOST_OPEN = 1024;

  /** The code and its type, without the bits for retrying. */
  private static final int STATUS_MASK = 0x7ff;

  private static final Pattern DRIVE = Pattern.compile("drive (\\S++) (\\S++)");
  private static final Pattern ENTRY =
      Pattern.compile(".{0,32}?-(\\d{1,9}) ++\\[\\d++] \\S++ ++[\\d.]++: (.*)");

  /** Without a suffix of the compiler's, such as ".isra.0", or the module's name. */
  private static final Pattern FRAME = Pattern.compile(" => ([A-Za-z_]\\w{0,127}+)([.+ ].*)?");

  private static final Pattern PROBE =
      Pattern.compile("console: .*?nvme (nvme\\d++): pci function (\\S++)\\s*+");
  private static final Pattern COMMAND =
      Pattern.compile("nvme_(setup_cmd|complete_rq): (nvme\\d++): qid=0, cmdid=(\\d{1,5}), (.*)");
  private static final Pattern SET_FEATURES =
      Pattern.compile(
          "\\(nvme_admin_set_features fid=0x(\\p{XDigit}{1,2}), .*cdw11=0x(\\p{XDigit}{1,8})\\)$");
  private static final Pattern STATUS = Pattern.compile("status=(?:0x)?(\\p{XDigit}{1,4})$");

  /** An admin command that has not ended. */
  private static final class Open {
    final int task;
    final @Nullable Signature signature;
    final Stack stack = new Stack();
    boolean doubtful;

    Open(int task, @Nullable Signature signature) {
      this.task = task;
      this.signature = signature;
    }
  }

  private final Consumer<Submission> submissions;
  private final Runnable onMark;
  private final Map<Integer, Open> byCommandId = new HashMap<>();
  private final Map<Integer, Open> awaitingStackByTask = new HashMap<>();
  private @Nullable Open growing;
  private String address = "";
  private String controller = "";

  Ftrace(Consumer<Submission> submissions, Runnable onMark) {
    this.submissions = submissions;
    this.onMark = onMark;
  }

  void read(String line) {
    Matcher frame = FRAME.matcher(line);
    if (frame.matches()) {
      if (growing != null) {
        growing.stack.add(frame.group(1));
      }
      return;
    }
    if (line.startsWith(" => ")) {
      // A frame without a name, which is no reason to lose those above it.
      return;
    }
    growing = null;
    Matcher entry = ENTRY.matcher(line);
    if (entry.matches()) {
      readEntry(Integer.parseInt(entry.group(1)), entry.group(2));
      return;
    }
    // A new boot, or lines were lost: what follows need not belong to what went before.
    end();
    Matcher drive = DRIVE.matcher(line);
    if (drive.matches()) {
      address = drive.group(1);
      controller = drive.group(2);
    }
  }

  /** Gives up on the commands that have not ended. */
  void end() {
    byCommandId.values().forEach(open -> give(open, OptionalInt.empty()));
    byCommandId.clear();
    awaitingStackByTask.clear();
  }

  private void readEntry(int task, String text) {
    if (text.equals("<stack trace>")) {
      growing = awaitingStackByTask.remove(task);
      return;
    }
    Matcher command = COMMAND.matcher(text);
    Matcher probe = PROBE.matcher(text);
    if (command.matches()) {
      readCommand(task, command);
    } else if (probe.matches()) {
      noteProbe(probe.group(1), probe.group(2));
    } else if (text.equals("tracing_mark_write: drowse-mark")) {
      onMark.run();
    }
  }

  /** A controller's number is given out anew at each probe, and may go to another device. */
  private void noteProbe(String name, String device) {
    if (device.equals(address) || name.equals(controller)) {
      end();
      controller = device.equals(address) ? name : "";
    }
  }

  private void readCommand(int task, Matcher command) {
    boolean begins = command.group(1).equals("setup_cmd");
    if (begins) {
      awaitingStackByTask.remove(task);
    }
    if (!command.group(2).equals(controller)) {
      return;
    }
    int id = Integer.parseInt(command.group(3));
    Open earlier = byCommandId.remove(id);
    if (earlier != null) {
      awaitingStackByTask.remove(earlier.task, earlier);
      give(earlier, begins ? OptionalInt.empty() : status(command.group(4)));
    }
    if (begins) {
      begin(id, new Open(task, signature(id, command.group(4))));
    }
  }

  private void begin(int id, Open open) {
    if (byCommandId.size() == MOST_OPEN) {
      end();
    }
    // A task waits for its own command. With two at once, it has run the queue for another task.
    for (Open other : byCommandId.values()) {
      if (other.task == open.task) {
        other.doubtful = true;
        open.doubtful = true;
      }
    }
    byCommandId.put(id, open);
    awaitingStackByTask.put(open.task, open);
  }

  private void give(Open open, OptionalInt status) {
    if (open.signature != null) {
      submissions.accept(
          new Submission(open.signature, open.doubtful ? List.of() : open.stack.senders(), status));
    }
  }

  private static @Nullable Signature signature(int id, String fields) {
    Matcher set = SET_FEATURES.matcher(fields);
    return set.find()
        ? new Signature(
            id, Integer.parseInt(set.group(1), 16), Integer.parseUnsignedInt(set.group(2), 16))
        : null;
  }

  private static OptionalInt status(String fields) {
    Matcher status = STATUS.matcher(fields);
    return status.find()
        ? OptionalInt.of(Integer.parseInt(status.group(1), 16) & STATUS_MASK)
        : OptionalInt.empty();
  }
}
