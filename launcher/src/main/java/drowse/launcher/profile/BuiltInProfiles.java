package drowse.launcher.profile;

import drowse.nvme.text.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** The profiles that ship with Drowse, as TOML text. */
public final class BuiltInProfiles {
  public static final List<String> NAMES = List.of("laptop", "spec-example", "datacenter", "bench");

  private BuiltInProfiles() {}

  /** Throws {@link IllegalArgumentException} for any other name. */
  public static String text(String name) {
    if (!NAMES.contains(name)) {
      throw Names.unknown("built-in profile", name, NAMES);
    }
    try (InputStream in =
        BuiltInProfiles.class.getResourceAsStream("/profiles/" + name + ".toml")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The comment on the file's first line. */
  public static String summary(String name) {
    return text(name).lines().findFirst().orElseThrow().substring("# ".length());
  }
}
