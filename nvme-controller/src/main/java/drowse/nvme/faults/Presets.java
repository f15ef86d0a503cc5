package drowse.nvme.faults;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Named faults, each after a failure reported from the field. */
public final class Presets {
  private static final Map<String, String> SPECS = new LinkedHashMap<>();

  static {
    SPECS.put("deep-sleep-drop-off", "on=leave:last,times=1,do=drop-off,until=power-cycle");
    SPECS.put("deep-sleep-hang", "on=leave:last,chance=25%,do=hang,until=power-cycle");
    SPECS.put("random-register-loss", "on=io,chance=0.1%,do=registers-dead,until=power-cycle");
    SPECS.put("ready-stuck", "on=reset,after=1,times=1,do=ready-stuck,until=power-cycle");
    SPECS.put("dead-after-power-cycle", "on=power-on,do=drop-off,until=never");
    SPECS.put("host-sleep-hang", "on=leave:sleep,by=host,do=hang,until=reset");
    SPECS.put("suspend-queue-loss", "on=enter:sleep,by=host,do=queues-lost");
    SPECS.put("config-read-wake", "on=config-read,do=wake");
    SPECS.put("apst-rejected", "on=now,do=reject-feature:0x0c,until=never");
    SPECS.put("apst-ignored", "on=now,do=ignore-feature:0x0c,until=never");
    SPECS.put("false-overheat", "on=leave:last,times=1,do=temperature:84C,until=reset");
  }

  private Presets() {}

  /** Each preset's name and what it stands for. */
  public static Map<String, String> all() {
    return Collections.unmodifiableMap(SPECS);
  }
}
