package drowse.launcher.profile;

import drowse.launcher.BadInputException;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.LinkTraits;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.SelfTestTimes;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.profile.Timing;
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
        settings.find(ProfileKeys.NAME).orElse(source.replaceAll("(?i)^.*/|\\.toml$", "")),
        identity(),
        capabilities(states),
        new PcieTraits(
            settings.get(ProfileKeys.ASPM),
            settings.get(ProfileKeys.NO_SOFT_RESET),
            settings.get(ProfileKeys.D3HOT_DRAW),
            link()),
        timing(),
        thermal(states),
        storage(),
        states,
        defaultState(states),
        settings.list("faults", value -> fault(Values.text(value), states.size())));
  }

  private Identity identity() {
    int vendor = settings.get(ProfileKeys.VENDOR_ID);
    return new Identity(
        vendor,
        settings.get(ProfileKeys.DEVICE_ID),
        settings.find(ProfileKeys.SUBSYSTEM_VENDOR_ID).orElse(vendor),
        settings.get(ProfileKeys.MODEL),
        settings.get(ProfileKeys.SERIAL),
        settings.get(ProfileKeys.FIRMWARE),
        settings.get(ProfileKeys.IEEE_OUI),
        settings.get(ProfileKeys.CONTROLLER_ID),
        settings.get(ProfileKeys.VERSION));
  }

  private Set<Capability> capabilities(List<PowerState> states) {
    return Stream.of(Capability.values())
        .filter(
            each -> settings.find(ProfileKeys.offering(each)).orElse(Defaults.offers(each, states)))
        .collect(Collectors.toSet());
  }

  private Timing timing() {
    return new Timing(
        settings.get(ProfileKeys.START_UP),
        settings.get(ProfileKeys.SHUTDOWN),
        new ReadyTimeouts(
            settings.get(ProfileKeys.READY_TIMEOUT), settings.get(ProfileKeys.MEDIA_READY_TIMEOUT)),
        new SelfTestTimes(
            settings.get(ProfileKeys.SHORT_SELF_TEST),
            settings.get(ProfileKeys.EXTENDED_SELF_TEST)));
  }

  private ThermalTraits thermal(List<PowerState> states) {
    double ambient = settings.get(ProfileKeys.AMBIENT);
    int warning = settings.get(ProfileKeys.WARNING);
    double peakWatts =
        states.stream().mapToLong(state -> state.draw().activeMicrowatts()).max().orElseThrow()
            / 1e6;
    String key = ProfileKeys.KELVIN_PER_WATT.path();
    double kelvinPerWatt =
        settings
            .find(ProfileKeys.KELVIN_PER_WATT)
            .orElse(Defaults.kelvinPerWatt(peakWatts, ambient, warning));
    if (ambient + kelvinPerWatt * peakWatts > HOTTEST_KELVIN) {
      throw settings.error(
          "%s would heat the drive past %d K under load".formatted(key, HOTTEST_KELVIN), key);
    }
    return new ThermalTraits(
        ambient,
        kelvinPerWatt,
        settings.get(ProfileKeys.TIME_CONSTANT),
        warning,
        settings.get(ProfileKeys.CRITICAL),
        settings.get(ProfileKeys.MANAGED_MIN),
        settings.get(ProfileKeys.MANAGED_MAX),
        settings.get(ProfileKeys.SENSORS));
  }

  private StorageTraits storage() {
    return new StorageTraits(
        settings.get(ProfileKeys.NAMESPACES),
        settings.get(ProfileKeys.BLOCK_SIZE),
        settings.get(ProfileKeys.MAX_TRANSFER),
        settings.get(ProfileKeys.HOST_MEMORY_PREFERRED),
        settings.get(ProfileKeys.HOST_MEMORY_MINIMUM));
  }

  private int defaultState(List<PowerState> states) {
    int firstOperational = (int) states.stream().takeWhile(state -> !state.operational()).count();
    String key = ProfileKeys.DEFAULT_STATE.path();
    int state = settings.get(key, Values.whole(0, states.size() - 1), firstOperational);
    if (!states.get(state).operational()) {
      throw settings.error(key + " must be operational, and ps" + state + " is not", key);
    }
    return state;
  }

  private static Fault fault(String text, int stateCount) {
    Fault fault = Fault.parse(text);
    fault.checkFits(stateCount);
    return fault;
  }

  private LinkTraits link() {
    return new LinkTraits(
        settings.get(ProfileKeys.L0_DRAW),
        settings.get(ProfileKeys.L1_DRAW),
        settings.get(ProfileKeys.L1_1_DRAW),
        settings.get(ProfileKeys.CLOCK_DRAW),
        settings.get(ProfileKeys.LINK_IDLE),
        settings.get(ProfileKeys.TOLERANCE));
  }
}
