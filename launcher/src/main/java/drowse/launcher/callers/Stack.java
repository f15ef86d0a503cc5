package drowse.launcher.callers;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The kernel's stack at the moment that it handed a command to the driver. */
final class Stack {
  private static final int MOST_FRAMES = 64;

  /** Below this the block layer runs its queue; above it is the task that waits for the command. */
  private static final String SUBMIT = "blk_execute_rq";

  /** The same in every stack, so they tell nothing. */
  private static final Set<String> PLUMBING =
      Set.of(
          "nvme_execute_rq",
          "__nvme_submit_sync_cmd",
          "nvme_submit_sync_cmd",
          "process_one_work",
          "process_scheduled_works",
          "worker_thread",
          "kthread",
          "ret_from_fork",
          "ret_from_fork_asm",
          "do_syscall_64",
          "entry_SYSCALL_64_after_hwframe");

  private final List<String> frames = new ArrayList<>();

  void add(String function) {
    if (frames.size() < MOST_FRAMES) {
      frames.add(function);
    }
  }

  /** Innermost first. None if a worker of the block layer ran the queue, as for a retry. */
  List<String> senders() {
    int submit = frames.indexOf(SUBMIT);
    return submit < 0
        ? List.of()
        : frames.stream().skip(submit + 1L).filter(name -> !PLUMBING.contains(name)).toList();
  }
}
