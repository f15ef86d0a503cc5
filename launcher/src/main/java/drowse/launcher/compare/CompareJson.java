package drowse.launcher.compare;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import drowse.launcher.status.StatusJson;

/** The answer for programs, as docs/compare.md promises it. */
public final class CompareJson {
  private static final int VERSION = 1;

  private CompareJson() {}

  public static String render(Answer answer) {
    JsonObject json = new JsonObject();
    json.addProperty("version", VERSION);
    json.addProperty("ranking_survives", answer.upset().isEmpty());
    json.add("cases", StatusJson.array(answer.cases(), one -> of(one, answer)));
    return json + "\n";
  }

  private static JsonObject of(Measured one, Answer answer) {
    JsonObject json = new JsonObject();
    json.addProperty("name", one.subject().name());
    json.addProperty("time_ns", one.median(Run::nanos));
    json.addProperty("energy_uj", one.microjoules());
    json.addProperty("assumed_energy_uj", one.median(Run::assumedMicrojoules));
    json.add("assumed_figures", StatusJson.object(one.medians(Run::guesses)));
    json.addProperty("mean_power_uw", one.median(Run::microwatts));
    json.addProperty("commands", one.median(run -> run.latency().commands()));
    json.addProperty("wakes", one.median(Run::wakes));
    json.addProperty("added_latency_us", one.latencyNanos() / 1000);
    json.addProperty("added_latency_p99_us", one.median(run -> run.latency().p99Nanos()) / 1000);
    json.addProperty(
        "added_latency_worst_us", one.median(run -> run.latency().worstNanos()) / 1000);
    json.addProperty("unbeaten", answer.isUnbeaten(one));
    json.add("states_ns", StatusJson.object(one.medians(Run::states)));
    json.add("link_states_ns", StatusJson.object(one.medians(Run::linkStates)));
    if (answer.live()) {
      JsonArray energies = new JsonArray();
      one.runs().forEach(run -> energies.add(run.microjoules()));
      json.add("runs_energy_uj", energies);
      json.addProperty("within_noise", answer.isWithinNoise(one));
    }
    return json;
  }
}
