package drowse.launcher.twin;

import drowse.launcher.profile.Defaults;
import drowse.launcher.profile.Exact;
import drowse.launcher.profile.TomlText;
import drowse.nvme.identify.CapabilityBit;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.text.Names;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The keys of a twin's profile, each either taken from the report or assumed. */
final class Draft {
  private static final long PAGE = 4096;
  private static final long SLOW_MICROS = 2_000_000;

  /** CAP.TO lets a host wait 127.5 s for a controller, and no longer. */
  private static final long LONGEST_START_UP_MICROS = 120_000_000;

  /** What nearly every drive has, and so is assumed where its bit was cut from the report. */
  private static final Set<Capability> USUAL =
      Set.of(
          Capability.DEALLOCATE,
          Capability.SAVE_AND_SELECT,
          Capability.FORMAT,
          Capability.WRITE_CACHE);

  private final Findings findings;
  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Set<String> reported = new HashSet<>();

  Draft(Findings findings) {
    this.findings = findings;
    values.put("strict", false);
    values.putAll(findings.hints());
    findings.settings().forEach((key, fact) -> report(key, fact.value()));
    identity();
    capabilities();
    timing();
    thermal();
    storage();
  }

  boolean isReported(String key) {
    return reported.contains(key);
  }

  /** A short profile; the format's own defaults assume the rest. */
  String toml() {
    TomlText toml = new TomlText(_ -> Optional.empty());
    values.forEach(
        (key, value) ->
            toml.bare(key, value instanceof String text ? TomlText.quote(text) : value));
    return toml.toString();
  }

  void report(String key, Object value) {
    values.put(key, value);
    reported.add(key);
  }

  private void take(String key, Optional<?> value, Object otherwise) {
    values.put(key, otherwise);
    take(key, value);
  }

  private void take(String key, Optional<?> value) {
    value.ifPresent(found -> report(key, found));
  }

  private void identity() {
    String name =
        findings
            .text(Field.MN)
            .orElse("")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", " ")
            .strip();
    values.put("name", name.isEmpty() ? "twin" : name.replace(' ', '-'));
    take("identity.model", findings.text(Field.MN), "Drowse twin");
    take("identity.serial", findings.text(Field.SN));
    take("identity.firmware", findings.text(Field.FR));
    take("identity.vendor-id", findings.number(Field.VID).filter(id -> id != 0 && id != 0xffff));
    take("identity.subsystem-vendor-id", findings.number(Field.SSVID));
    take("identity.ieee-oui", findings.number(Field.IEEE));
    take("identity.controller-id", findings.number(Field.CNTLID));
    take(
        "identity.version",
        findings
            .number(Field.VER)
            .map(version -> Exact.version(version.intValue()))
            .filter(version -> version.matches("[12](\\.\\d{1,2}){1,2}")),
        predatesVersionField() ? "1.1" : "1.3");
  }

  /** Identify has had a version, and temperature thresholds, only since NVMe 1.2. */
  private boolean predatesVersionField() {
    return findings.number(Field.VER).equals(Optional.of(0L));
  }

  private void capabilities() {
    // Whatever has no bit is not advertised, but for coalescing, which PCIe drives must have.
    for (Capability capability : Capability.values()) {
      values.put(key(capability), capability == Capability.INTERRUPT_COALESCING);
    }
    for (CapabilityBit bit : CapabilityBit.ALL) {
      Capability capability = bit.capability();
      take(
          key(capability),
          findings.number(Field.of(bit.field())).map(value -> (value & bit.mask()) != 0),
          capability == Capability.APST
              ? findings.table().hasNonOperationalState()
              : USUAL.contains(capability));
    }
  }

  private static String key(Capability capability) {
    return "capabilities." + Names.of(capability);
  }

  private void timing() {
    Optional<Long> startUp = findings.number(Field.RTD3R);
    if (startUp.orElse(0L) > LONGEST_START_UP_MICROS) {
      findings.warn(
          0,
          "no host waits the %s that rtd3r gives for start-up, so a usual time is assumed"
              .formatted(Exact.micros(startUp.orElseThrow())));
    } else {
      spend("timing.start-up", startUp, "to start up (rtd3r)");
    }
    spend("timing.shutdown", findings.number(Field.RTD3E), "to shut down (rtd3e)");
    take(
        "timing.extended-self-test",
        findings.number(Field.EDSTT).filter(minutes -> minutes > 0).map(Exact::minutes));
  }

  private void spend(String key, Optional<Long> micros, String purpose) {
    take(key, micros.map(Exact::micros));
    if (micros.orElse(0L) >= SLOW_MICROS) {
      findings.warn(
          0,
          "the twin takes the full %s %s; to save that time, import it and lower %s"
              .formatted(Exact.micros(micros.orElseThrow()), purpose, key));
    }
  }

  private void thermal() {
    ThermalTraits usual = Defaults.THERMAL;
    long warning = usual.warningKelvin();
    long critical = usual.criticalKelvin();
    if (predatesVersionField()) {
      warning = 0;
      critical = 0;
    }
    // An assumed threshold stays on its side of a reported one.
    temperature(
        "warning", Field.WCTEMP, Math.min(warning, findings.number(Field.CCTEMP).orElse(warning)));
    temperature(
        "critical",
        Field.CCTEMP,
        Math.max(critical, findings.number(Field.WCTEMP).orElse(critical)));
    boolean managed = Boolean.TRUE.equals(values.get(key(Capability.THERMAL_MANAGEMENT)));
    temperature("managed-min", Field.MNTMT, managed ? usual.minManagedKelvin() : 0);
    temperature("managed-max", Field.MXTMT, managed ? usual.maxManagedKelvin() : 0);
  }

  private void temperature(String name, Field field, long otherwise) {
    take(
        "thermal." + name,
        findings.number(field).map(kelvin -> Exact.temperature(kelvin.intValue())),
        Exact.temperature((int) otherwise));
  }

  private void storage() {
    // NN is how many namespaces a drive could have; nearly all have one.
    take("storage.namespaces", findings.number(Field.NN).filter(most -> most == 1));
    int largest = Long.numberOfTrailingZeros(StorageTraits.MAX_TRANSFER_BYTES / PAGE);
    findings
        .number(Field.MDTS)
        .ifPresent(
            mdts ->
                take(
                    "storage.max-transfer",
                    Optional.of(Exact.bytes(PAGE << mdts)).filter(_ -> mdts > 0 && mdts <= largest),
                    Exact.bytes(StorageTraits.MAX_TRANSFER_BYTES)));
    take("storage.host-memory-preferred", findings.number(Field.HMPRE).map(Draft::pages));
    take("storage.host-memory-minimum", findings.number(Field.HMMIN).map(Draft::pages));
  }

  private static String pages(long count) {
    return Exact.bytes(count * PAGE);
  }
}
