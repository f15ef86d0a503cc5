package drowse.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.PrintStream;
import java.nio.file.Files;
import java.time.Instant;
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
}
