package drowse.launcher.profile;

import drowse.launcher.BadInputException;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.profile.Timing;
import drowse.nvme.text.Names;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a TOML profile into a {@link DriveProfile} whose every number is in range. */
public final class ProfileReader {
  private static final Pattern PROFILE_LINE =
      Pattern.compile("(?m)^\\h*+(format\\h*=\\h*\\d|extends\\h*=|\\[ps\\d+]|max-power\\h*=)");

  /** Code fences and no-break spaces come along when a profile is copied from a page. */
  private static final Pattern WEB_PAGE_TRACES =
      Pattern.compile("(?m)^\\h*+```\\w*+\\h*+$|[\\h&&[^\\t]]");

  private static final int HOTTEST_KELVIN = 1000;

  private final ProfileDocument settings;

  private ProfileReader(ProfileDocument settings) {
    this.settings = settings;
  }

  /** Whether the text is meant as a profile, valid or not. */
  public static boolean recognises(String text) {
    return PROFILE_LINE.matcher(text).find();
  }

  /**
   * Throws {@link BadInputException} with the source, line and cause.
   *
   * @param source the file, for messages and as the default name
   */
  public static DriveProfile read(String text, String source, Consumer<String> warnings) {
    ProfileDocument settings = settings(text, source);
    DriveProfile profile = new ProfileReader(settings).profile(source);
    boolean strict = settings.get("strict", Values::flag, true);
    for (SpecRules.Breach breach : SpecRules.check(profile)) {
      String message = settings.locate(breach.message(), breach.keys());
      if (strict) {
        throw new BadInputException(
            message + "; to break the specification's rules on purpose, set strict = false");
      }
      warnings.accept(message);
    }
    return profile;
  }

  private static ProfileDocument settings(String text, String source) {
    ProfileDocument settings =
        ProfileDocument.parse(WEB_PAGE_TRACES.matcher(text).replaceAll(" "), source);
    settings.get("format", Values.whole(1, ProfileKeys.FORMAT_VERSION), ProfileKeys.FORMAT_VERSION);
    settings.find("extends", value -> builtIn(Values.text(value))).ifPresent(settings::extend);
    return settings;
  }

  private static ProfileDocument builtIn(String name) {
    return settings(BuiltInProfiles.text(name), name);
  }

  private DriveProfile profile(String source) {
    List<PowerState> states = StatesReader.read(settings);
    return new DriveProfile(
        settings.get("name", Values.ascii(80), source.replaceAll("(?i)^.*/|\\.toml$", "")),
        identity(),
        capabilities(states),
        new PcieTraits(
            settings.get("pcie.aspm", Values::flag, Defaults.PCIE.aspmOnAfterReset()),
            settings.get("pcie.no-soft-reset", Values::flag, Defaults.PCIE.noSoftReset()),
            settings.get("pcie.d3hot-draw", Values::microwatts, Defaults.PCIE.d3hotMicrowatts())),
        new Timing(
            settings.get("timing.start-up", Values::micros, Defaults.TIMING.startUpMicros()),
            settings.get("timing.shutdown", Values::micros, Defaults.TIMING.shutdownMicros())),
        thermal(states),
        storage(),
        states,
        defaultState(states),
        settings.list("faults", value -> fault(Values.text(value), states.size())));
  }

  private Identity identity() {
    Identity usual = Defaults.IDENTITY;
    // A host takes vendor 0000h or FFFFh for an empty slot.
    int vendor = settings.get("identity.vendor-id", Values.whole(1, 0xfffe), usual.vendorId());
    return new Identity(
        vendor,
        settings.get("identity.device-id", Values.whole(0, 0xffff), usual.deviceId()),
        settings.get("identity.subsystem-vendor-id", Values.whole(0, 0xffff), vendor),
        settings.get("identity.model", Values.ascii(40), usual.model()),
        settings.get("identity.serial", Values.ascii(20), usual.serial()),
        settings.get("identity.firmware", Values.ascii(8), usual.firmware()),
        settings.get("identity.ieee-oui", Values.whole(0, 0xffffff), usual.ieeeOui()),
        settings.get("identity.controller-id", Values.whole(0, 0xffff), usual.controllerId()),
        settings.get("identity.version", Values::version, usual.version()));
  }

  private Set<Capability> capabilities(List<PowerState> states) {
    return Stream.of(Capability.values())
        .filter(
            each ->
                settings.get(
                    "capabilities." + Names.of(each), Values::flag, Defaults.offers(each, states)))
        .collect(Collectors.toSet());
  }

  private ThermalTraits thermal(List<PowerState> states) {
    ThermalTraits usual = Defaults.THERMAL;
    double ambient = settings.get("thermal.ambient", Values::ambientKelvin, usual.ambientKelvin());
    int warning = settings.get("thermal.warning", Values::wholeKelvin, usual.warningKelvin());
    double peakWatts =
        states.stream().mapToLong(state -> state.draw().activeMicrowatts()).max().orElseThrow()
            / 1e6;
    String key = "thermal.kelvin-per-watt";
    double kelvinPerWatt =
        settings.get(key, Values.number(100), Defaults.kelvinPerWatt(peakWatts, ambient, warning));
    if (ambient + kelvinPerWatt * peakWatts > HOTTEST_KELVIN) {
      throw settings.error(
          "%s would heat the drive past %d K under load".formatted(key, HOTTEST_KELVIN), key);
    }
    return new ThermalTraits(
        ambient,
        kelvinPerWatt,
        settings.get("thermal.time-constant", Values::timeConstant, usual.timeConstant()),
        warning,
        settings.get("thermal.critical", Values::wholeKelvin, usual.criticalKelvin()),
        settings.get("thermal.managed-min", Values::wholeKelvin, usual.minManagedKelvin()),
        settings.get("thermal.managed-max", Values::wholeKelvin, usual.maxManagedKelvin()));
  }

  private StorageTraits storage() {
    StorageTraits usual = Defaults.STORAGE;
    return new StorageTraits(
        settings.get(
            "storage.namespaces",
            Values.whole(1, StorageTraits.MAX_NAMESPACES),
            usual.namespaces()),
        settings.get("storage.block-size", Values::blockSize, usual.blockSize()),
        settings.get("storage.max-transfer", Values::transferBytes, usual.maxTransferBytes()),
        settings.get("storage.host-memory-preferred", Values::hostMemoryBytes, 0L),
        settings.get("storage.host-memory-minimum", Values::hostMemoryBytes, 0L));
  }

  private int defaultState(List<PowerState> states) {
    int firstOperational = (int) states.stream().takeWhile(state -> !state.operational()).count();
    int state = settings.get("default-state", Values.whole(0, states.size() - 1), firstOperational);
    if (!states.get(state).operational()) {
      throw settings.error(
          "default-state must be operational, and ps" + state + " is not", "default-state");
    }
    return state;
  }

  private static Fault fault(String text, int stateCount) {
    Fault fault = Fault.parse(text);
    fault.checkFits(stateCount);
    return fault;
  }
}
