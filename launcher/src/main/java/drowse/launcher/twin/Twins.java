package drowse.launcher.twin;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import drowse.launcher.profile.PciId;
import drowse.launcher.profile.ProfileReader;
import drowse.launcher.profile.ProfileWriter;
import drowse.launcher.profile.SpecRules;
import drowse.nvme.profile.DriveProfile;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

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
   */
  public static String toToml(
      byte[] report, String source, ImportOptions options, Consumer<String> warnings) {
    Findings findings =
        isBinary(report) ? readBinary(report, source, options) : readFile(report, source, options);
    PciId pciId = options.pciId();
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

  private static Findings readBinary(byte[] report, String source, ImportOptions options) {
    Findings findings = new Findings(source);
    if (options.pick() != null && options.pick() != 1) {
      throw findings.refusal(0, "there is no drive " + options.pick() + " in a binary report");
    }
    BinaryReport.read(report, findings);
    findings.table().complete(false);
    return findings;
  }

  private static Findings readFile(byte[] report, String source, ImportOptions options) {
    String text = TextFiles.decode(report, source);
    String decoded = source + " (decoded)";
    // A mail copied from a reader keeps its headers, though its body is decoded already.
    return Mail.decode(text, source)
        .filter(body -> hasDrive(body, decoded) || !hasDrive(text, source))
        .map(body -> readText(body, decoded, options))
        .orElseGet(() -> readText(text, source, options));
  }

  private static boolean hasDrive(String text, String source) {
    try {
      return !new Drives(Paste.of(text), source).all().isEmpty();
    } catch (BadInputException damagedDrive) {
      return true;
    }
  }

  private static Findings readText(String text, String source, ImportOptions options) {
    Optional<Findings> joined =
        Paste.unfolded(text).flatMap(paste -> tryReading(paste, source, options));
    if (joined.isEmpty()) {
      return read(Paste.of(text), source, options);
    }
    tryReading(Paste.of(text), source, options).ifPresent(joined.get()::warnOfOtherReading);
    return joined.get();
  }

  /** Lines that merely share a length make no sense once joined, and are then read as they are. */
  private static Optional<Findings> tryReading(Paste paste, String source, ImportOptions options) {
    try {
      return Optional.of(read(paste, source, options)).filter(findings -> !findings.isDamaged());
    } catch (BadInputException notFolded) {
      return Optional.empty();
    }
  }

  private static Findings read(Paste paste, String source, ImportOptions options) {
    Drives drives = new Drives(paste, source);
    Findings drive = drives.pick(options.pick());
    List<Findings> others = drives.all().stream().filter(each -> !each.equals(drive)).toList();
    KernelLog.read(paste, drive, PciListing.read(paste, drive, others), others.isEmpty());
    if (options.assumeTable() && drive.isEmpty()) {
      throw drive.refusal(0, "nothing here names an NVMe drive");
    }
    drive.table().complete(options.assumeTable());
    return drive;
  }
}
