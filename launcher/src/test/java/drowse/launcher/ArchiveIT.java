package drowse.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import drowse.launcher.debian.Cache;
import drowse.launcher.host.Programs;
import drowse.launcher.twin.Sample;
import drowse.launcher.vm.Launch;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked in a folder with a space in its name, with no Java in the environment. */
class ArchiveIT {
  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void install() throws Exception {
    Path script = Path.of(System.getProperty("drowse.root"), "scripts/package");
    String archive = output(new ProcessBuilder(script.toString())).strip();
    Path place = Files.createDirectory(folder.resolve("my tools"));
    output(new ProcessBuilder("tar", "-xzf", archive, "-C", place.toString()));
    home = place.resolve(Path.of(archive).getFileName().toString().replace(".tar.gz", ""));
    Files.createSymbolicLink(folder.resolve("drowse"), home.resolve("bin/drowse"));
  }

  @Test
  void servesADriveAndReportsOnItsTrace() throws Exception {
    String printed =
        shell(
            """
            mkfifo arguments
            ./drowse serve --socket s --control c --state state --trace trace >arguments &
            trap 'kill $!' EXIT
            read -r line <arguments
            ./drowse ctl --control c get last-state
            kill $! && wait $!
            trap - EXIT
            ./drowse report trace >/dev/null
            """);
    assertThat(printed).isEqualTo("4\n");
    assertThat(folder.resolve("trace.html")).content().contains("Drowse laptop");
  }

  @Test
  void carriesTheBuiltInProfilesAndScenarios() throws Exception {
    assertThat(shell("./drowse profile show \"$1/share/drowse/profiles/spec-example.toml\""))
        .isEqualTo(shell("./drowse profile show spec-example"));
    assertThat(shell("./drowse test --list").lines().map(line -> line.split(" ", -1)[0] + ".sh"))
        .isNotEmpty()
        .allMatch(name -> Files.exists(home.resolve("share/drowse/scenarios").resolve(name)));
  }

  @Test
  void importsAReportFromStandardInput() throws Exception {
    Files.writeString(folder.resolve("report"), Sample.SMARTCTL.text(), StandardCharsets.UTF_16);
    assertThat(shell("./drowse profile import --pci-id 1e2f:0007 - <report"))
        .contains("device-id = 0x0007", "exit-latency = \"25.3 ms\"");
  }

  @Test
  void itsRuntimeHasEveryModuleThatOurCodeUses() throws Exception {
    String needed =
        shell(
            "cd \"$1/java\" && \"$2/bin/jdeps\" --print-module-deps --ignore-missing-deps --no-recursive"
                + " drowse.jar lib/pcie-* lib/vfio-user-* lib/nvme-controller-*");
    assertThat(shell("\"$1/runtime/bin/java\" --list-modules")).contains(needed.strip().split(","));
  }

  @Test
  void itsStartUpCacheSurvivesTheMove() throws Exception {
    // In this mode the JVM stops, where it would otherwise go on without the cache.
    assertThat(shell("JAVA_TOOL_OPTIONS=-XX:AOTMode=on ./drowse --version").strip())
        .isEqualTo(home.getFileName().toString().replaceFirst("-", " "));
  }

  @Test
  void readsAFileWhoseNameIsNotAsciiWithNoLocaleSet() throws Exception {
    assertThat(
            shell(
                "f=$'jos\\303\\251.toml'; echo 'extends = \"laptop\"' >$f; ./drowse profile show $f; rm $f"))
        .contains("PS4");
  }

  @Test
  void aJvmThatCannotStartDoesNotBlameTheKernel() throws Exception {
    assertThat(shell("ulimit -v 200000; ./drowse test --list 2>&1 || echo $?"))
        .contains("Java cannot start")
        .endsWith("\n125\n");
  }

  @Test
  void completesOptionsAndHasAManPage() throws Exception {
    assertThat(
            shell(
                """
                set +e
                . "$1/share/bash-completion/completions/drowse"
                COMP_WORDS=(drowse run --pci) COMP_CWORD=2 COMP_LINE='drowse run --pci'
                _complete_drowse
                echo "${COMPREPLY[@]}"
                """))
        .isEqualTo("--pci-id\n");
    assertThat(home.resolve("share/man/man1/drowse.1"))
        .content()
        .startsWith(".TH DROWSE 1")
        .contains(".SS \"drowse profile import\"", ".B \"\\-\\-pci\\-id VVVV:DDDD\"");
  }

  @Test
  void testsExploresAndCompares() throws Exception {
    Launch.guest("fio");

    assertThat(shell("./drowse test apst-default-table")).contains("\nok 1 apst-default-table");
    assertThat(shell("./drowse explore --seed 1 --steps 2")).contains("steps");
    assertThat(shell("./drowse compare --workload idle --output page.html")).contains("energy");
    assertThat(folder.resolve("page.html")).content().contains("<svg");
  }

  /** Run by root, the test takes the part of nobody, who gets a cache of its own. */
  @Test
  void anOrdinaryUserBootsIntoTheHostsUserland() throws Exception {
    Launch.guest();
    assumeTrue(
        System.getenv("CI") != null
            || Stream.of("modprobe", "udevadm").allMatch(name -> Programs.find(name).isPresent()),
        "needs kmod and udev");
    try (Launch fetch = Launch.drowse(folder, "run", "--root=/", "--dry-run")) {
      assertThat(fetch.exitCode()).as(fetch.err()).isZero();
    }
    Files.writeString(
        folder.resolve("inside"),
        """
        set -e
        cat /etc/os-release
        echo new >note
        modprobe null_blk && ls /dev/nullb0
        grep BLK_DEV_NVME= "/boot/config-$(uname -r)"
        ls /dev/disk/by-id
        drowse suspend s2idle 1
        drowse expect power-state is 4 --within 30s
        """);

    String printed =
        shell(
            """
            echo old >note
            chmod a+rx . 'my tools' && chmod a+r inside && chmod a+rw note
            if [ $EUID = 0 ]; then
              mkdir -p cache/v1
              cp -R "$DROWSE_CACHE"/v1/{qemu,tools,debian,modules-*} cache/v1
              chown -R 65534 cache
              set -- env DROWSE_CACHE="$PWD/cache" setpriv --reuid=65534 --regid=65534 --clear-groups
            else
              set --
            fi
            "$@" ./drowse run --root / -- bash inside
            """);

    assertThat(printed)
        .startsWith(Files.readString(Path.of("/etc/os-release")))
        .contains("/dev/nullb0", "CONFIG_BLK_DEV_NVME=m", "nvme-Drowse_laptop_DROWSE0001");
    assertThat(folder.resolve("note")).hasContent("old");
  }

  /** The script gets the installed folder as $1 and the test's JDK as $2. */
  private static String shell(String script) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
            "bash", "-ec", script, "bash", home.toString(), System.getProperty("java.home"));
    builder.environment().clear();
    builder.environment().put("PATH", "/usr/bin:/bin");
    builder
        .environment()
        .put("DROWSE_CACHE", Cache.home(System.getenv()).toAbsolutePath().toString());
    builder.environment().put("JAVA_HOME", folder.resolve("none").toString());
    return output(builder);
  }

  private static String output(ProcessBuilder builder) throws Exception {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    Process process =
        builder
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(Duration.ofMinutes(6))).as("%s ends", builder.command()).isTrue();
      assertThat(process.exitValue()).as(Files.readString(err)).isZero();
      return Files.readString(out);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
