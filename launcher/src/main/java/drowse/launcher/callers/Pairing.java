package drowse.launcher.callers;

import drowse.nvme.events.DriveEvent.Callers;
import drowse.nvme.events.DriveEvent.FeatureCommand;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Pairs what the kernel submitted with what the drive ran. Either side can miss a command, and ids
 * come round again, so order proves nothing: a command is named only if no other could be meant.
 */
final class Pairing {
  private static final int MOST_WAITING = 1 << 14;

  /** Commands that the kernel has not told of; {@code alone} until a second has joined. */
  private record Waiting(long nanos, FeatureCommand command, long count, boolean alone) {}

  private final Map<Signature, Waiting> waiting = new LinkedHashMap<>();

  /** The senders of commands that the kernel gave up on, or whose end it never told. */
  private final Map<Signature, List<String>> unanswered = new LinkedHashMap<>();

  private boolean overwhelmed;

  synchronized void ran(long nanos, FeatureCommand command) {
    if (hasRoom()) {
      waiting.merge(
          new Signature(command.commandId(), command.id(), command.dword11()),
          new Waiting(nanos, command, 1, true),
          (earlier, _) -> new Waiting(nanos, command, earlier.count + 1, false));
    }
  }

  /** If the kernel got the drive's answer, the drive has run the command, so it is waiting here. */
  synchronized Optional<Callers> submitted(Submission submission) {
    if (!hasRoom()) {
      return Optional.empty();
    }
    Signature signature = submission.signature();
    Waiting match = waiting.get(signature);
    if (match == null || !submission.status().equals(OptionalInt.of(match.command.status()))) {
      unanswered.merge(signature, submission.functions(), (_, _) -> List.of());
      return Optional.empty();
    }
    if (match.count == 1) {
      waiting.remove(signature);
    } else {
      waiting.put(signature, new Waiting(match.nanos, match.command, match.count - 1, false));
    }
    return name(match, submission.functions());
  }

  /** Only at the end is it known that no other submission claims a command without an answer. */
  synchronized List<Callers> finish() {
    List<Callers> named = new ArrayList<>();
    waiting.forEach(
        (signature, match) ->
            name(match, unanswered.getOrDefault(signature, List.of())).ifPresent(named::add));
    forget();
    return named;
  }

  synchronized void forget() {
    waiting.clear();
    unanswered.clear();
  }

  /** To forget only some would let others pass as alone, so a flood ends all naming. */
  private boolean hasRoom() {
    if (waiting.size() + unanswered.size() >= MOST_WAITING) {
      overwhelmed = true;
      forget();
    }
    return !overwhelmed;
  }

  private static Optional<Callers> name(Waiting match, List<String> functions) {
    return match.alone && !functions.isEmpty()
        ? Optional.of(new Callers(match.nanos, match.command, functions))
        : Optional.empty();
  }
}
