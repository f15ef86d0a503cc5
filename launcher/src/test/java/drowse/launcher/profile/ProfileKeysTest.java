package drowse.launcher.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.RecordWalk;
import drowse.nvme.profile.DriveProfile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProfileKeysTest {
  @Test
  void everyValueOfAProfileIsWritten() {
    DriveProfile profile = read("extends = \"laptop\"\nfaults = [\"do=fatal\"]");

    assertThat(RecordWalk.unprinted(DriveProfile.class, profile, ProfileWriter::write)).isEmpty();
  }

  /** A reader that passes over a row would take a value that no parser takes. */
  @Test
  void everyKeyIsRead() {
    Stream<ProfileKey<?, ?>> keys =
        Stream.concat(
            Stream.concat(Stream.of(ProfileKeys.TOP), ProfileKeys.tables().stream())
                .flatMap(table -> ProfileKeys.in(table).stream()),
            StateKeys.all().stream());

    keys.map(ProfileKey::path)
        .forEach(
            path ->
                assertThatThrownBy(() -> read("extends = \"laptop\"\n" + path + " = [1]"), path)
                    .hasMessageContaining(path + ": expected"));
  }

  private static DriveProfile read(String text) {
    return ProfileReader.read(text, "test.toml", _ -> {});
  }
}
