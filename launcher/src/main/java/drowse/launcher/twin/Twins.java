package drowse.launcher.twin;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import drowse.launcher.profile.PciId;
import drowse.launcher.profile.ProfileReader;
import drowse.launcher.profile.ProfileWriter;
import drowse.launcher.profile.SpecRules;
import drowse.nvme.profile.DriveProfile;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the TOML profile of the drive in a report. */
public final class Twins {
  private static final String HEADER =
      """
      # The twin of a drive, imported from its report. Values marked "assumed" are not in the
      # report: correct any that you know.
      """;
  private static final Set<String> NOT_ABOUT_THE_DRIVE =
      Set.of("format", "name", "strict", "faults");
  private static final String DEVICE_ID = "identity.device-id";

  private Twins() {}

  /**
   * Throws {@link BadInputException}, with the line and cause, for a report that leaves its drive
   * in doubt.
   *
   * @param source the file, for messages
   * @param pciId the ID that the user gave, which replaces the report's
   */
  public static String toToml(
      byte[] report, String source, @Nullable PciId pciId, Consumer<String> warnings) {
    Findings findings = isBinary(report) ? readBinary(report, source) : readText(report, source);
    Draft draft = new Draft(findings);
    if (pciId != null) {
      draft.report("identity.vendor-id", pciId.vendor());
      draft.report(DEVICE_ID, pciId.device());
    }
    DriveProfile profile = ProfileReader.read(draft.toml(), source, _ -> {});
    for (SpecRules.Breach breach : SpecRules.check(profile)) {
      Findings.Fact fact = findings.settings().get(breach.keys().getFirst());
      findings.warn(
          fact == null ? 0 : fact.line(), breach.message() + "; the twin keeps this oddity");
    }
    if (!draft.isReported(DEVICE_ID)) {
      findings.warn(
          0,
          "the report lacks the PCI device ID that most kernel quirks match on;"
              + " set it with --pci-id VVVV:DDDD ('lspci -nn' shows it)");
    }
    findings.warnings().forEach(warnings);
    return HEADER + ProfileWriter.write(profile, key -> comment(key, draft));
  }

  public static boolean isBinary(byte[] report) {
    return BinaryReport.recognises(report);
  }

  private static Optional<String> comment(String key, Draft draft) {
    if (key.equals("strict")) {
      return Optional.of("the original breaks a rule of the specification");
    }
    return draft.isReported(key) || NOT_ABOUT_THE_DRIVE.contains(key)
        ? Optional.empty()
        : Optional.of("assumed");
  }

  private static Findings readBinary(byte[] report, String source) {
    Findings findings = new Findings(source);
    BinaryReport.read(report, findings);
    findings.checkTable();
    return findings;
  }

  private static Findings readText(byte[] report, String source) {
    String text = TextFiles.decode(report, source);
    Optional<Findings> joined = Paste.unfolded(text).flatMap(paste -> tryReading(paste, source));
    if (joined.isEmpty()) {
      return read(Paste.of(text), source);
    }
    tryReading(Paste.of(text), source).ifPresent(joined.get()::warnOfOtherReading);
    return joined.get();
  }

  /** Lines that merely share a length make no sense once joined, and are then read as they are. */
  private static Optional<Findings> tryReading(Paste paste, String source) {
    try {
      return Optional.of(read(paste, source)).filter(findings -> findings.warnings().isEmpty());
    } catch (BadInputException notFolded) {
      return Optional.empty();
    }
  }

  private static Findings read(Paste paste, String source) {
    Findings findings = new Findings(source);
    IdCtrlText.read(paste, findings);
    SmartctlText.read(paste, findings);
    JsonReport.read(paste, findings);
    findings.checkTable();
    PciListing.read(paste, findings);
    return findings;
  }
}
