package drowse.nvme.events;

import drowse.pcie.time.Timeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Stamps events with the time and the energy so far, and counts the host's broken rules. */
public final class EventStream {
  private final Timeline timeline;
  private final LongSupplier microjoules;
  private final EventSink sink;
  private final Map<HostRule, Long> rulesBroken = new EnumMap<>(HostRule.class);
  private final List<DriveEvent> deferred = new ArrayList<>();
  private boolean deferring;
  private boolean hostExcused;

  public EventStream(Timeline timeline, LongSupplier microjoules, EventSink sink) {
    this.timeline = timeline;
    this.microjoules = microjoules;
    this.sink = sink;
  }

  public void emit(DriveEvent event) {
    if (deferring) {
      deferred.add(event);
    } else {
      sink.accept(timeline.now(), microjoules.getAsLong(), event);
    }
  }

  /** Keeps events back, within one instant, so that their cause can go first. */
  public void defer() {
    deferring = true;
  }

  public void releaseAfter(DriveEvent cause) {
    deferring = false;
    emit(cause);
    deferred.forEach(this::emit);
    deferred.clear();
  }

  public void ruleBroken(HostRule rule, String detail) {
    if (!hostExcused) {
      rulesBroken.merge(rule, 1L, Long::sum);
      emit(new DriveEvent.RuleBroken(rule, detail));
    }
  }

  /** A host cannot keep the rules towards a drive that a fault has broken. */
  public void excuseHost(boolean excused) {
    hostExcused = excused;
  }

  public boolean isHostExcused() {
    return hostExcused;
  }

  public Map<HostRule, Long> rulesBroken() {
    return Collections.unmodifiableMap(new EnumMap<>(rulesBroken));
  }
}
