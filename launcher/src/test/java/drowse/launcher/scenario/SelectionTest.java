package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionTest {
  @TempDir Path folder;
  private Suite suite;

  @BeforeEach
  void makeASuite() throws IOException {
    suite =
        new Suite(folderOf("built-in", "wake.sh", "suspend-s3.sh", "suspend-idle.sh", "own.toml"));
  }

  @Test
  void takesEachScenarioOnceInTheOrderAsked() {
    assertThat(names()).containsExactly("suspend-idle", "suspend-s3", "wake");
    assertThat(names("wake", "*-s3", "suspend-*"))
        .containsExactly("wake", "suspend-s3", "suspend-idle");
  }

  @Test
  void givesAFoldersScriptsNamesThatKtapAndTheResultsFolderKeepApart() throws IOException {
    Path own = folderOf("own", "wake.sh", "a#b.SH", "a b.sh", ".hidden.sh", "notes.txt");
    assertThat(names("wake", own.toString())).containsExactly("wake", "a b", "a_b-2", "wake-2");
    assertThat(Scenario.fileName("../x")).isEqualTo("_._x");
  }

  @Test
  void selectingNothingIsAnError() throws IOException {
    String empty = folderOf("empty").toString();
    assertThatThrownBy(() -> names("suspend-s4"))
        .hasMessageEndingWith("did you mean 'suspend-s3'?");
    assertThatThrownBy(() -> names("no/such.sh")).hasMessageEndingWith("no such file or directory");
    assertThatThrownBy(() -> names(empty)).hasMessageEndingWith("has no *.sh file");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 37, 50})
  void shardsAreEvenAndCoverEachScenarioOnce(int count) {
    List<Integer> all = IntStream.range(0, 37).boxed().toList();
    List<List<Integer>> shards =
        IntStream.rangeClosed(1, count)
            .mapToObj(index -> Shard.parse(index + "/" + count).of(all))
            .toList();
    assertThat(shards.stream().flatMap(List::stream)).containsExactlyInAnyOrderElementsOf(all);
    assertThat(shards)
        .allSatisfy(shard -> assertThat(shard).hasSizeBetween(37 / count, Math.ceilDiv(37, count)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0/2", "3/2", "1/0", "1", "/", "-1/2", "1/99999999999"})
  void refusesAShardThatDoesNotExist(String text) {
    assertThatThrownBy(() -> Shard.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(text);
  }

  private List<String> names(String... arguments) {
    return suite.select(List.of(arguments)).stream().map(ScenarioFile::name).toList();
  }

  private Path folderOf(String name, String... files) throws IOException {
    Path made = Files.createDirectory(folder.resolve(name));
    for (String file : files) {
      Files.writeString(made.resolve(file), "true\n");
    }
    return made;
  }
}
