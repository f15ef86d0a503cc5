package drowse.launcher.profile;

import drowse.nvme.faults.Fault;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Writes a whole profile, defaults included, as TOML that reads back to an equal one. */
public final class ProfileWriter {
  private ProfileWriter() {}

  public static String write(DriveProfile profile) {
    return write(profile, _ -> Optional.empty());
  }

  /** Ends each line with the comment that {@code comments} has for its dotted key. */
  public static String write(DriveProfile profile, Function<String, Optional<String>> comments) {
    TomlText toml = new TomlText(comments);
    toml.bare("format", ProfileKeys.FORMAT_VERSION);
    for (ProfileKey<DriveProfile, ?> key : ProfileKeys.in(ProfileKeys.TOP)) {
      key.write(profile, toml);
      if (key.equals(ProfileKeys.NAME) && !SpecRules.check(profile).isEmpty()) {
        toml.bare("strict", false);
      }
    }
    toml.bare("faults", profile.faults().stream().map(Fault::text).map(TomlText::quote).toList());
    for (String table : ProfileKeys.tables()) {
      toml.table(table);
      ProfileKeys.in(table).forEach(key -> key.write(profile, toml));
      // The states are what people come to read, so they follow the drive's name.
      if (table.equals(ProfileKeys.MODEL.table())) {
        writeStates(profile.states(), toml);
      }
    }
    return toml.toString();
  }

  private static void writeStates(List<PowerState> states, TomlText toml) {
    for (int number = 0; number < states.size(); number++) {
      PowerState state = states.get(number);
      toml.table("ps" + number);
      StateKeys.all().forEach(key -> key.write(state, toml));
    }
  }
}
