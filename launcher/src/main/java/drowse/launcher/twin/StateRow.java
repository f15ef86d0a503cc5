package drowse.launcher.twin;

import drowse.launcher.profile.Exact;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ScaledPower.Scale;

/** Records one power state's descriptor, whichever tool printed it. */
record StateRow(Findings findings, int state, int line) {
  private static final int MAX_WORKLOAD = 2;

  void maxPower(ScaledPower power, boolean operational) {
    if (!power.isReported()) {
      throw new IllegalArgumentException("its maximum power has no scale");
    }
    set("max-power", Exact.power(power));
    set("operational", operational);
  }

  /** MP, and the byte that holds MXPS and NOPS. */
  void maxPower(long value, long flags) {
    Scale scale = (flags & 1) == 0 ? Scale.CENTIWATT : Scale.TENTH_MILLIWATT;
    maxPower(Numerals.power(value, scale.code()), (flags & 2) == 0);
  }

  void latencies(long entryMicros, long exitMicros) {
    set("entry-latency", Exact.micros(Numerals.unsigned(entryMicros, 4)));
    set("exit-latency", Exact.micros(Numerals.unsigned(exitMicros, 4)));
  }

  /** Takes the whole byte, as nvme-cli prints it with its reserved bits. */
  void rank(String name, long value) {
    set(name, Numerals.unsigned(value, 1) & 0x1f);
  }

  void idlePower(ScaledPower power) {
    set("idle-power", Exact.power(power));
  }

  void activePower(ScaledPower power) {
    set("active-power", Exact.power(power));
  }

  void workload(long code) {
    if (code >= 0 && code <= MAX_WORKLOAD) {
      set("active-workload", code);
    } else {
      findings.warn(line, "ps" + state + " names a reserved workload, which the twin leaves out");
    }
  }

  /** IDLP and ACTP, each with the byte that holds its scale in bits 7:6. */
  void packedPowers(long idle, long idleByte, long active, long activeByte) {
    idlePower(Numerals.power(idle, idleByte >> 6));
    activePower(Numerals.power(active, activeByte >> 6));
    workload(activeByte & 7);
  }

  /**
   * smartctl takes each scale from bits 1:0 of its byte instead of 7:6. So it shows no idle power
   * for a drive that follows the specification, and active power scaled by the workload's code.
   */
  void smartctlPowers(ScaledPower max, ScaledPower idle, ScaledPower active) {
    if (idle.isReported()) {
      findings.hint(key("idle-power"), Exact.power(idle));
    }
    if (active.isReported()) {
      Scale other = active.scale() == Scale.CENTIWATT ? Scale.TENTH_MILLIWATT : Scale.CENTIWATT;
      ScaledPower rescaled = new ScaledPower(active.value(), other);
      boolean nearer = max.value() > 0 && distance(rescaled, max) < distance(active, max);
      findings.hint(key("active-power"), Exact.power(nearer ? rescaled : active));
      findings.hint(key("active-workload"), active.scale().code());
    }
  }

  private static double distance(ScaledPower one, ScaledPower other) {
    return Math.abs(Math.log((double) one.microwatts() / (double) other.microwatts()));
  }

  private void set(String name, Object value) {
    findings.setting(key(name), line, value);
  }

  private String key(String name) {
    return "ps" + state + "." + name;
  }
}
