package drowse.nvme.queues;

import drowse.nvme.command.Command;
import drowse.nvme.faults.Hold;

/** A command that was taken from its queue, with its completion slot reserved. */
record Fetched(SubmissionQueue queue, Command command, long at, Hold hold) {
  Fetched heldBy(Hold other) {
    return new Fetched(queue, command, at, other);
  }
}
