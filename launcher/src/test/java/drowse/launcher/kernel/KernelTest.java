package drowse.launcher.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import drowse.launcher.guest.Guest;
import drowse.launcher.scenario.RunOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private static final String ALL_BUILT_IN =
      KernelFeature.ESSENTIAL.stream()
          .map(feature -> "CONFIG_" + feature.option() + "=y\n")
          .collect(Collectors.joining());

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {".", "arch/x86/boot/bzImage"})
  void findsABuildTreesModulesInLoadOrder(String given) throws IOException {
    tree(ALL_BUILT_IN.replace("NVME=y", "NVME=m"));
    Files.writeString(folder.resolve("modules.order"), "host/nvme.o\nhost/nvme-core.o\n");
    FakeKernels.module(folder.resolve("host/nvme.ko"), "nvme-core");
    FakeKernels.module(folder.resolve("host/nvme-core.ko"), "");

    Kernel kernel = Kernel.at(folder.resolve(given));

    assertThat(kernel.release()).isEqualTo(FakeKernels.RELEASE);
    assertThat(kernel.lacks(KernelFeature.ESSENTIAL)).isEmpty();
    assertThat(loadOrder(kernel)).containsExactly("nvme_core", "nvme");
  }

  @Test
  void findsAnInstalledKernelsConfigurationAndCompressedModules() throws IOException {
    Path image = FakeKernels.image(folder.resolve("boot/vmlinuz"));
    Files.writeString(folder.resolve("boot/config-" + FakeKernels.RELEASE), ALL_BUILT_IN);
    Path modules = folder.resolve("lib/modules/" + FakeKernels.RELEASE + "/kernel");
    FakeKernels.module(modules.resolve("nvme.ko.xz"), "nvme-core");
    FakeKernels.module(modules.resolve("nvme-core.ko.gz"), "nvme-auth");
    FakeKernels.module(modules.resolve("nvme-auth.ko"), "");

    assertThat(loadOrder(Kernel.at(image))).containsExactly("nvme_auth", "nvme_core", "nvme");
    assertThat(Kernel.at(image).modules().inLoadOrder(List.of("nvme")).getLast().dependencies())
        .containsExactly("nvme_core", "nvme_auth");
    assertThat(Kernel.at(image).lacks(KernelFeature.SHARE)).hasSize(3);

    Files.delete(modules.resolve("nvme-auth.ko"));
    assertThatThrownBy(() -> loadOrder(Kernel.at(image))).hasMessageContaining("needs nvme_auth");
  }

  @ParameterizedTest
  @CsvSource({
    "CONFIG_BLK_DEV_NVME=y, '# CONFIG_BLK_DEV_NVME is not set', CONFIG_BLK_DEV_NVME (the NVMe driver)",
    "CONFIG_BLK_DEV_NVME=y, CONFIG_BLK_DEV_NVME=m, nvme.ko (CONFIG_BLK_DEV_NVME=m",
    "CONFIG_BINFMT_SCRIPT=y, CONFIG_BINFMT_SCRIPT=m, CONFIG_BINFMT_SCRIPT=y (running scripts)",
    "CONFIG_PCI=y, CONFIG_PCI_MSI=y, CONFIG_PCI=y"
  })
  void namesWhatAKernelLacks(String line, String replacement, String named) throws IOException {
    tree(ALL_BUILT_IN.replace(line, replacement));
    assertThat(Kernel.at(folder).lacks(KernelFeature.ESSENTIAL))
        .singleElement()
        .asString()
        .startsWith(named);
  }

  @Test
  void aScriptCallsOnlyForTheOptionsThatItsWordsNeed() {
    assertThat(KernelFeature.namedIn("cat hwmon0/temp1_input\ndrowse suspend s2idle 1 # admin"))
        .extracting(KernelFeature::option)
        .containsExactly("PCIEASPM", "NVME_HWMON");
    assertThat(
            KernelFeature.namedIn(
                "# platform: laptop,d3cold\nsetpci ECAP_LTR.l >/sys/power/pm_test"))
        .extracting(KernelFeature::option)
        .containsExactly("PM_DEBUG", "PCI_MMCONFIG", "PCIEPORTBUS");
  }

  @Test
  void anImageOfUnknownConfigurationIsGivenItsChance() throws IOException {
    Kernel bare = FakeKernels.bare(folder);
    assertThat(bare.lacks(KernelFeature.ESSENTIAL)).isEmpty();
    assertThat(bare.lacks(KernelFeature.namedIn("cd hwmon*; fio"), Set.of("NVME_HWMON", "DMI")))
        .containsExactly("CONFIG_NVME_HWMON=y (temperatures in hwmon)");
  }

  @Test
  void aLoneImageMayHaveExt4BuiltInUnlessItsConfigurationSaysNo() throws IOException {
    assertThat(FakeKernels.bare(folder).mayHave("ext4")).isTrue();
    assertThat(FakeKernels.bare(folder).mayHave("etx4")).isFalse();
    Files.writeString(folder.resolve("config"), "CONFIG_EXT4_FS=y\n");
    assertThat(FakeKernels.bare(folder).mayHave("ext4")).isTrue();
    Files.writeString(folder.resolve("config"), "CONFIG_EXT4_FS=m\n");
    assertThat(FakeKernels.bare(folder).mayHave("ext4")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "., make bzImage modules",
    "vmlinux, ELF file",
    "text, not an x86 kernel",
    "absent, no such file"
  })
  void refusesWhatIsNoKernel(String name, String cause) throws IOException {
    FakeKernels.module(folder.resolve("vmlinux"), "");
    Files.writeString(folder.resolve("text"), "text");
    assertThatThrownBy(
            () ->
                Guest.prepare(
                    RunOptions.parse(List.of("--kernel=" + folder.resolve(name))).guest(), _ -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aModuleGetsItsOwnParametersInOrder() {
    List<String> append =
        List.of("nvme-core.a-b=1 nvme.c=2", "nvme_core.d=\"x y\" nvme_core.a-b=3 -- nvme_core.e=4");
    assertThat(KernelArguments.parametersOf("nvme_core", append))
        .containsExactly("a-b=1", "d=\"x y\"", "a-b=3");
    assertThat(KernelArguments.parametersOf("nvme", append)).containsExactly("c=2");
  }

  @Test
  void refusesACommandLineThatTheKernelWouldCutShort() {
    int room = 2047 - KernelArguments.commandLine(List.of()).length() - 1;
    assertThat(KernelArguments.commandLine(List.of("x".repeat(room)))).hasSize(2047);
    assertThatThrownBy(() -> KernelArguments.commandLine(List.of("x".repeat(room + 1))))
        .hasMessageContaining("2047");
  }

  @Test
  void takesTheModuleThatModprobeWould() throws IOException {
    Path image = FakeKernels.image(folder.resolve("vmlinuz"));
    Path modules = folder.resolve("lib/modules/" + FakeKernels.RELEASE);
    FakeKernels.module(modules.resolve("kernel/nvme.ko"), "");
    FakeKernels.module(modules.resolve("extra/nvme.ko"), "");
    FakeKernels.module(modules.resolve("extra/mine.ko"), "");
    Files.writeString(modules.resolve("modules.order"), "kernel/nvme.ko\n");
    assertThat(Kernel.at(image).modules().find("nvme")).contains(modules.resolve("kernel/nvme.ko"));
    assertThat(Kernel.at(image).modules().has("mine")).isTrue();

    Files.writeString(modules.resolve("modules.dep"), "extra/nvme.ko: kernel/other.ko\n");
    assertThat(Kernel.at(image).modules().find("nvme")).contains(modules.resolve("extra/nvme.ko"));

    FakeKernels.module(modules.resolve("updates/dkms/nvme.ko.xz"), "");
    assertThat(Kernel.at(image).modules().find("nvme"))
        .contains(modules.resolve("updates/dkms/nvme.ko.xz"));
  }

  @Test
  void aSoftDependencyBringsEveryModuleOfItsAlias() throws IOException {
    tree(ALL_BUILT_IN);
    FakeKernels.module(
        folder.resolve("nvme.ko"), "", "softdep=pre: crypto-sum absent", "softdep=post: late");
    FakeKernels.module(folder.resolve("sum-fast.ko"), "", "alias=sum", "alias=crypto-sum");
    FakeKernels.module(folder.resolve("sum_generic.ko"), "", "alias=crypto-sum");
    FakeKernels.module(folder.resolve("sum_of_another_kind.ko"), "");
    FakeKernels.module(folder.resolve("late.ko"), "");
    FakeKernels.module(folder.resolve("odd.ko"), "", "alias=crypto-sum");
    assertThat(loadOrder(Kernel.at(folder)))
        .containsExactly("sum_fast", "sum_generic", "nvme", "late");
    assertThat(Kernel.at(folder).modules().inLoadOrder(List.of("nvme")))
        .map(KernelModules.Module::optional)
        .containsExactly(true, true, false, true);

    Files.writeString(folder.resolve("modules.alias"), "alias crypto-sum odd\n");
    assertThat(loadOrder(Kernel.at(folder))).containsExactly("odd", "nvme", "late");
  }

  @Test
  void theFragmentHasAllThatDoctorLooksFor() throws IOException {
    tree(KernelFeature.fragment());
    for (List<KernelFeature> features :
        List.of(
            KernelFeature.ESSENTIAL,
            KernelFeature.VERDICT,
            KernelFeature.SHARE,
            KernelFeature.ROOT,
            KernelFeature.ROOT_IMAGE,
            KernelFeature.POWER)) {
      assertThat(Kernel.at(folder).lacks(features)).isEmpty();
    }
  }

  @Test
  void refusesAnImageThatIsCutShort() throws IOException {
    Path image = FakeKernels.image(folder.resolve("bzImage"));
    byte[] bytes = Files.readAllBytes(image);
    bytes[KernelImage.SYSTEM_SIZE + 2] = 1;
    Files.write(image, bytes);
    assertThatThrownBy(() -> Kernel.at(image)).hasMessageContaining("cut short");
  }

  private void tree(String config) throws IOException {
    FakeKernels.image(folder.resolve("arch/x86/boot/bzImage"));
    Files.writeString(folder.resolve(".config"), config);
  }

  private static List<String> loadOrder(Kernel kernel) throws IOException {
    return kernel.modules().inLoadOrder(List.of("nvme", "virtio_pci")).stream()
        .map(KernelModules.Module::name)
        .toList();
  }
}
