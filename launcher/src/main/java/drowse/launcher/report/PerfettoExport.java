package drowse.launcher.report;

import com.google.gson.JsonObject;
import drowse.launcher.replay.Point;
import drowse.launcher.replay.Replay;
import drowse.launcher.replay.TraceHeader;
import drowse.launcher.replay.Track;
import drowse.launcher.trace.TraceReader;
import drowse.nvme.power.EnergyLedger;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Writes a trace in Chrome's JSON trace format, which Perfetto opens. No event is merged. */
public final class PerfettoExport {

  private final Writer out;
  private final TraceHeader header;
  private final int drive;

  /** The point at which each track's present span began. */
  private final Map<Track, Point> open = new EnumMap<>(Track.class);

  private String separator;

  private PerfettoExport(Writer out, TraceHeader header, int drive) {
    this.drive = drive;
    separator = drive == 0 ? "\n" : ",\n";
    this.out = out;
    this.header = header;
  }

  public static void write(Path trace, Path json) {
    try (TraceReader reader = TraceReader.open(trace)) {
      TraceHeader header = TraceHeader.of(reader.header());
      Outputs.write(
          trace,
          json,
          out -> {
            out.write("{\"traceEvents\":[");
            new PerfettoExport(out, header, 0).export(reader);
            for (int drive = 1; drive < reader.drives(); drive++) {
              try (TraceReader again = TraceReader.open(trace)) {
                new PerfettoExport(out, TraceHeader.of(again.header(drive)), drive).export(again);
              }
            }
            out.write("\n]}\n");
          });
    }
  }

  private void export(TraceReader reader) {
    name("process_name", Track.STATE, header.model());
    for (Track track : Track.values()) {
      if (track != Track.ENERGY && track != Track.TEMPERATURE) {
        name("thread_name", track, track.title());
      }
    }
    long end = Replay.play(header, reader, this::take).nanos();
    open.forEach((track, start) -> span(track, start, end));
  }

  private void take(Track track, Point point) {
    if (track.shape() == Track.Shape.TICKS || track == Track.CALLERS) {
      JsonObject instant = event("i", track, point.text(), point.nanos());
      instant.addProperty("s", "t");
      emit(instant);
      return;
    }
    if (track == Track.TEMPERATURE) {
      counter(track, point.nanos(), "C", point.value());
      return;
    }
    Point start = open.put(track, point);
    if (start != null && track == Track.ENERGY) {
      double watts = (point.value() - start.value()) * 1000 / (point.nanos() - start.nanos());
      counter(track, start.nanos(), "W", watts);
    } else if (start != null) {
      span(track, start, point.nanos());
    }
  }

  private void span(Track track, Point start, long end) {
    int value = (int) start.value();
    String name =
        switch (track) {
          case STATE -> value == header.states().size() ? EnergyLedger.OFF : "PS" + value;
          case SLEEP -> value == 1 ? start.text() : "";
          default -> track.shape() == Track.Shape.BAND ? track.labels().get(value) : "";
        };
    if (name.isEmpty() || (end == start.nanos() && start.text().isEmpty())) {
      return;
    }
    JsonObject slice = event("X", track, name, start.nanos());
    slice.addProperty("dur", micros(end) - micros(start.nanos()));
    if (track == Track.STATE && !start.text().isEmpty()) {
      arguments(slice).addProperty("event", start.text());
      arguments(slice).addProperty("latency_us", micros(start.latencyNanos()));
    }
    emit(slice);
  }

  private void counter(Track track, long nanos, String unit, double value) {
    JsonObject counter = event("C", track, track.title(), nanos);
    arguments(counter).addProperty(unit, value);
    emit(counter);
  }

  private void name(String kind, Track track, String name) {
    JsonObject metadata = event("M", track, kind, 0);
    arguments(metadata).addProperty("name", name);
    emit(metadata);
  }

  /** Each drive is a process and each of its tracks a thread; no two of them share an ID. */
  private JsonObject event(String phase, Track track, String name, long nanos) {
    JsonObject event = new JsonObject();
    event.addProperty("ph", phase);
    event.addProperty("name", name);
    int process = 1 + drive * (Track.values().length + 1);
    event.addProperty("pid", process);
    event.addProperty("tid", process + 1 + List.of(Track.values()).indexOf(track));
    event.addProperty("ts", micros(nanos));
    event.add("args", new JsonObject());
    return event;
  }

  private static JsonObject arguments(JsonObject event) {
    return event.getAsJsonObject("args");
  }

  /** Perfetto reads a fraction as a double, whose rounding can make neighbouring slices overlap. */
  private static long micros(long nanos) {
    return nanos / 1000;
  }

  private void emit(JsonObject event) {
    try {
      out.append(separator).append(event.toString());
      separator = ",\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
