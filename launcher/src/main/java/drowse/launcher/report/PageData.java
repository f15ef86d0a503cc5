package drowse.launcher.report;

import com.google.gson.stream.JsonWriter;
import drowse.launcher.replay.Histogram;
import drowse.launcher.replay.Point;
import drowse.launcher.replay.Replay;
import drowse.launcher.replay.Totals;
import drowse.launcher.replay.TraceHeader;
import drowse.launcher.replay.Track;
import drowse.launcher.trace.TraceReader;
import drowse.nvme.DriveStatus;
import drowse.nvme.power.EnergyLedger;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What the page's script draws, as JSON. Private between this class and report/data.js. */
final class PageData {
  private static final int MOST_CHANGES = 60_000;
  private static final int MOST_EVENTS = 10_000;

  private final Map<Track, Series> tracks = new EnumMap<>(Track.class);
  private final TraceHeader header;
  private final Totals totals;

  PageData(TraceReader reader, int drive) {
    header = TraceHeader.of(reader.header(drive));
    totals = Replay.play(header, reader, (track, point) -> series(track).add(point));
  }

  TraceHeader header() {
    return header;
  }

  /** Holds no '<', so it cannot end the script element around it. */
  String toJson() {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setHtmlSafe(true);
      json.beginObject();
      writeHeader(json);
      writeTotals(json);
      json.name("tracks").beginObject();
      for (Track track : Track.values()) {
        writeTrack(json.name(Names.of(track)), track, series(track));
      }
      json.endObject().endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private Series series(Track track) {
    boolean curve = track == Track.STATE || track == Track.ENERGY || track == Track.TEMPERATURE;
    return tracks.computeIfAbsent(track, _ -> new Series(curve ? MOST_CHANGES : MOST_EVENTS));
  }

  private void writeHeader(JsonWriter json) throws IOException {
    json.name("model").value(header.model());
    json.name("profile").value(header.profile());
    json.name("pciId").value(header.pciId());
    json.name("started").value(header.started());
    json.name("binUw").value(PowerMeasurement.BIN_MICROWATTS);
    json.name("offName").value(EnergyLedger.OFF);
    json.name("states").beginArray();
    for (TraceHeader.State state : header.states()) {
      json.beginObject().name("operational").value(state.operational());
      json.name("maxUw").value(state.maxMicrowatts());
      json.name("idleUw").value(state.idleMicrowatts()).endObject();
    }
    json.endArray();
  }

  private void writeTotals(JsonWriter json) throws IOException {
    json.name("complete").value(totals.complete());
    json.name("ns").value(totals.nanos());
    json.name("uj").value(totals.microjoules());
    if (totals.guesses() != null) {
      json.name("assumedUj").value(totals.guesses().microjoules());
    }
    json.name("droppedIo").value(totals.droppedIo());
    json.name("droppedOthers").value(totals.droppedOthers());
    writeAccounts(json.name("accounts"), totals.accounts());
    writeAccounts(json.name("linkAccounts"), totals.linkAccounts());
    writeHistogram(json.name("seconds"), totals.seconds());
    Totals.Measured log = totals.measured();
    if (log != null) {
      writeHistogram(json.name("measured"), log.histogram());
      json.name("log").beginObject().name("count").value(log.count());
      json.name("averageUw").value(log.averageMicrowatts());
      json.name("maximumUw").value(log.maximumMicrowatts());
      json.name("hasGap").value(log.hasGap()).endObject();
    }
    writeCounts(json.name("ruleBreaks"), totals.ruleBreaks());
    writeCounts(json.name("faultFirings"), totals.faultFirings());
  }

  private void writeAccounts(JsonWriter json, List<DriveStatus.Account> accounts)
      throws IOException {
    json.beginArray();
    for (DriveStatus.Account account : accounts) {
      json.beginObject().name("name").value(account.name()).name("ns").value(account.nanos());
      json.name("entries").value(account.entries()).name("uj").value(account.microjoules());
      if (totals.guesses() != null) {
        json.name("assumedUj").value(totals.guesses().byAccount().getOrDefault(account.name(), 0L));
      }
      json.endObject();
    }
    json.endArray();
  }

  private static void writeHistogram(JsonWriter json, Histogram histogram) throws IOException {
    json.beginObject().name("overflow").value(histogram.overflow()).name("bins").beginArray();
    for (long seconds : histogram.bins()) {
      json.value(seconds);
    }
    json.endArray().endObject();
  }

  private void writeCounts(JsonWriter json, Map<String, Long> counts) throws IOException {
    json.beginArray();
    for (Map.Entry<String, Long> entry : counts.entrySet()) {
      json.beginArray().value(entry.getKey()).value(entry.getValue()).beginArray();
      for (Point first : totals.firstAlarms().getOrDefault(entry.getKey(), List.of())) {
        json.beginArray().value(first.nanos()).value(first.text()).endArray();
      }
      json.endArray().endArray();
    }
    json.endArray();
  }

  private static void writeTrack(JsonWriter json, Track track, Series series) throws IOException {
    json.beginObject().name("resolutionNs").value(series.resolutionNanos());
    json.name("title").value(track.title()).name("shape").value(Names.of(track.shape()));
    json.name("labels").beginArray();
    for (String label : track.labels()) {
      json.value(label);
    }
    json.endArray().name("points").beginArray();
    for (Series.Cluster cluster : series.clusters()) {
      Point last = cluster.last();
      json.beginArray().value(last.nanos()).value(last.line()).value(plain(last.value()));
      json.value(last.text()).value(last.latencyNanos());
      if (cluster.count() > 1) {
        json.value(cluster.count()).value(cluster.first().nanos());
        json.value(plain(cluster.first().value()));
        json.value(plain(cluster.min())).value(plain(cluster.max()));
      }
      json.endArray();
    }
    json.endArray().endObject();
  }

  /** Without the ".0" that would lengthen every point. */
  private static Number plain(double value) {
    if (value == Math.rint(value)) {
      return (long) value;
    }
    return value;
  }
}
