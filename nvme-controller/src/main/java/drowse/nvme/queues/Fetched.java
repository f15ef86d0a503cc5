package drowse.nvme.queues;

import drowse.nvme.command.Command;

/** A command that was taken from its queue, with its completion slot reserved. */
record Fetched(SubmissionQueue queue, Command command, long at) {}
