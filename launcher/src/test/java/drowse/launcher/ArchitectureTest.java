package drowse.launcher;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import drowse.nvme.storage.BlockStore;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("drowse");

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInAnyPackage("drowse..")
        .layer("api")
        .definedBy("drowse.api..")
        .layer("launcher")
        .definedBy("drowse.launcher..")
        .layer("vfio-user")
        .definedBy("drowse.vfio..")
        .layer("nvme-controller")
        .definedBy("drowse.nvme..")
        .layer("pcie")
        .definedBy("drowse.pcie..")
        .whereLayer("api")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("launcher")
        .mayOnlyBeAccessedByLayers("api")
        .whereLayer("vfio-user")
        .mayOnlyBeAccessedByLayers("launcher")
        .whereLayer("nvme-controller")
        .mayOnlyBeAccessedByLayers("launcher")
        .ensureAllClassesAreContainedInArchitecture()
        .check(PRODUCT);
  }

  /** Each package, and those of its module that it may use. Each names only packages above it. */
  private static final String ARROWS =
      """
      pcie:
      pcie.time:
      pcie.config: pcie
      pcie.endpoint: pcie config
      pcie.bridge: pcie time config endpoint
      vfio.linux:
      vfio.protocol: linux
      vfio: linux protocol
      nvme.text:
      nvme.retained:
      nvme.events:
      nvme.storage:
      nvme.command:
      nvme.faults: text events command
      nvme.profile: text faults
      nvme.power: events retained faults profile
      nvme.async: text events command profile
      nvme.health: retained command power
      nvme.thermal: events retained faults profile power async
      nvme.model: events retained faults profile power async health thermal
      nvme.io: text events retained storage command faults profile power async health
      nvme.selftest: events retained command profile power health io
      nvme.queues: events command faults profile async health io
      nvme.registers: text events command faults profile power health io queues
      nvme.features: events retained command faults profile power async thermal io queues
      nvme.logs: events command profile power async health thermal io selftest features
      nvme.identify: command profile power async health thermal io features
      nvme.controller: *
      nvme: *
      launcher:
      launcher.host: launcher
      launcher.profile: launcher host
      launcher.twin: launcher host profile
      launcher.events: launcher host
      launcher.status: launcher host events
      launcher.trace: launcher host events status
      launcher.replay: launcher host events trace
      launcher.report: launcher host events trace replay
      launcher.control: launcher host events status profile
      launcher.platform:
      launcher.drive: launcher host profile twin platform
      launcher.board: launcher host events status trace control drive platform
      launcher.debian: launcher host
      launcher.kernel: launcher host
      launcher.guest: launcher host debian kernel
      launcher.qemu: launcher host kernel guest platform
      launcher.callers:
      launcher.vm: launcher host events callers control drive board guest qemu platform
      launcher.scenario: launcher host events profile report drive kernel guest qemu vm
      launcher.workload: launcher host events trace
      launcher.compare: launcher host status control drive board guest qemu vm scenario workload
      launcher.explore: launcher host qemu scenario
      launcher.cli: *
      """;

  @Test
  void packagesUseOnlyThoseThatTheyMay() throws IOException {
    Map<String, Set<String>> allowed = new LinkedHashMap<>();
    for (String row : ARROWS.lines().toList()) {
      List<String> words = List.of(row.split(":? +|:$"));
      String module = moduleOf(words.getFirst());
      Set<String> targets = new HashSet<>();
      for (String word : words.subList(1, words.size())) {
        targets.addAll(
            word.equals("*")
                ? allowed.keySet()
                : Set.of(word.equals(module) ? word : module + "." + word));
      }
      assertThat(allowed.keySet()).as("packages above " + row).containsAll(targets);
      allowed.put(words.getFirst(), targets);
    }
    List<String> strays = new ArrayList<>();
    for (Path file : sources()) {
      // The source, since the compiler leaves no trace of a constant that it inlines.
      List<String> named =
          Pattern.compile("(?m)^(?:package|import(?: static)?) drowse\\.([a-z.]+?)(?:\\.[A-Z]|;)")
              .matcher(Files.readString(file))
              .results()
              .map(match -> match.group(1))
              .toList();
      String from = named.getFirst();
      named.stream()
          .filter(to -> !to.equals(from) && moduleOf(to).equals(moduleOf(from)))
          .filter(to -> !allowed.getOrDefault(from, Set.of()).contains(to))
          .forEach(to -> strays.add(from + " -> " + to + " in " + file.getFileName()));
    }
    assertThat(strays).isEmpty();
  }

  @Test
  void onlyThoseWhoAssembleTheDriveNameTheWholeModel() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Drive|Snapshot|Controller|Model)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("drowse.nvme.model.Model")
        .check(PRODUCT);
  }

  @Test
  void theWriteCacheIsTheOnlyWayToTheDisk() {
    noClasses()
        .that()
        .resideInAPackage("drowse.nvme..")
        .and()
        .resideOutsideOfPackage("drowse.nvme.storage")
        .and()
        .doNotHaveSimpleName("WriteCache")
        .should()
        .callMethodWhere(target(owner(assignableTo(BlockStore.class))))
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("drowse.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theDeviceKnowsNothingOfSockets() {
    noClasses()
        .that()
        .resideInAnyPackage("drowse.nvme..", "drowse.pcie..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.net..", "org.newsclub..")
        .check(PRODUCT);
  }

  @Test
  void theModelHasNoClockOfItsOwnAndDoesNoIo() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "drowse.nvme.model", "drowse.nvme.power", "drowse.nvme.thermal", "drowse.nvme.faults")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, Instant.class, Files.class, PrintStream.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void theApiShowsOnlyItsOwnTypesAndTheJdks() {
    assertThat(
            PRODUCT.getPackage("drowse.api").getClasses().stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName))
        .isNotEmpty()
        .allMatch(name -> name.matches("void|java\\..*|drowse\\.api\\..*"));
  }

  private static String moduleOf(String name) {
    return name.replaceFirst("\\..*", "");
  }

  private static List<Path> sources() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(System.getProperty("drowse.root")))) {
      List<Path> sources =
          files.filter(file -> file.toString().matches(".*/src/main/java/.*\\.java")).toList();
      assertThat(sources).isNotEmpty();
      return sources;
    }
  }
}
