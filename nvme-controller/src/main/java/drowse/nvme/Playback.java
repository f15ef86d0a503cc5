package drowse.nvme;

import drowse.nvme.power.Media;
import drowse.pcie.bridge.Uplink;
import drowse.pcie.time.Timeline;
import org.jspecify.annotations.Nullable;

/** Gives the model recorded I/O at the recorded times, with no host, queues or data. */
public final class Playback {
  private final Timeline timeline;
  private final Media media;
  private final @Nullable Uplink link;
  private final long origin;
  private final Timeline.Timer allDone;
  private long doneAt;

  Playback(Timeline timeline, Media media, @Nullable Uplink link) {
    this.timeline = timeline;
    this.media = media;
    this.link = link;
    origin = timeline.now();
    allDone = timeline.newTimer(() -> useLink(false));
  }

  /** A command arrives this long after the start, and no earlier than the one before. */
  public void submit(long nanos, boolean writing, long bytes) {
    long arrival = origin + nanos;
    timeline.advanceTo(arrival);
    timeline.advanceTo(useLink(true));
    media.setLinkWait(timeline.now() - arrival);
    doneAt = Math.max(doneAt, media.admit(writing, bytes));
    if (link != null) {
      allDone.setAt(doneAt);
    }
  }

  /** Runs on to this long after the start, and until the last command has completed. */
  public void finish(long nanos) {
    timeline.advanceTo(Math.max(origin + nanos, doneAt));
  }

  private long useLink(boolean busy) {
    return link == null ? 0 : link.setBusy(busy);
  }
}
