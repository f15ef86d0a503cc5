package drowse.launcher.debian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import drowse.launcher.host.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest {
  @TempDir Path home;

  @Test
  void anEntryIsWholeOrAbsentAndBuiltOnce() throws IOException {
    try (Cache cache = new Cache(home, _ -> {})) {
      Cache.Builder cutShort =
          folder -> {
            Files.writeString(folder.resolve("half"), "");
            throw new IOException("cut short");
          };
      assertThatThrownBy(() -> cache.get("part", cutShort)).hasMessage("cut short");
      assertThat(cache.find("part")).isEmpty();

      Path entry = cache.get("part", folder -> Files.writeString(folder.resolve("whole"), ""));
      assertThat(entry.resolve("whole")).exists();
      assertThat(entry.resolve("half")).doesNotExist();
      assertThat(cache.get("part", cutShort)).isEqualTo(entry);
    }
    assertThat(home.resolve("v1/partial")).doesNotExist();
  }

  @Test
  void whatAKilledRunLeftIsRemovedWithoutFollowingItsLinks() throws IOException {
    Path outside =
        Files.writeString(Files.createDirectory(home.resolve("outside")).resolve("file"), "");
    Path left = Files.createDirectories(home.resolve("v1/partial/left"));
    Files.createSymbolicLink(left.resolve("link"), outside.getParent());
    try (Cache cache = new Cache(home, _ -> {})) {
      assertThat(cache.scratch()).isEmptyDirectory();
      assertThat(left).doesNotExist();
    }
    assertThat(outside).exists();
  }

  @Test
  void aChangedOrLostFileShows() throws IOException {
    try (Cache cache = new Cache(home, _ -> {})) {
      Path entry = cache.get("part", folder -> Files.writeString(folder.resolve("file"), "abc"));
      assertThat(Cache.isIntact(entry)).isTrue();
      Files.writeString(entry.resolve("file"), "abd");
      assertThat(Cache.isIntact(entry)).isFalse();
      Files.delete(entry.resolve("file"));
      assertThat(Cache.isIntact(entry)).isFalse();
    }
  }

  @Test
  void readingWritesNothing() throws IOException {
    Path entry = Files.createDirectories(home.resolve("v1/part"));
    try (Cache cache = new Cache(home, _ -> {})) {
      assertThat(cache.get("part", _ -> {})).isEqualTo(entry);
      assertThat(Folders.list(home.resolve("v1"))).containsExactly(entry);
    }
  }

  @ParameterizedTest
  @CsvSource({"/own, /xdg, /own", "'', /xdg, /xdg/drowse", "'', relative, /me/.cache/drowse"})
  void followsTheEnvironment(String own, String xdg, Path expected) {
    assertThat(Cache.home(Map.of("DROWSE_CACHE", own, "XDG_CACHE_HOME", xdg, "HOME", "/me")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/a\"b", "/a:b", "/a;b", "/a\nb"})
  void refusesAPathThatAptOrTheLoaderWouldSplit(String path) {
    assertThatThrownBy(() -> Cache.home(Map.of("HOME", path)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("DROWSE_CACHE");
  }
}
