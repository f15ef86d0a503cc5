package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.platform.Platform;
import drowse.nvme.DoorbellMode;
import drowse.nvme.faults.Fault;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.DriveProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The drive that a user asked for.
 *
 * @param image null for a disk in memory
 * @param size null for the image's own, or else the default
 * @param state null for a drive that is factory-new at each start
 * @param faults armed from the start, after the profile's
 * @param traceIo whether the trace has a line for each I/O command
 */
public record DriveSettings(
    DriveProfile profile,
    @Nullable Path image,
    @Nullable Long size,
    @Nullable Path state,
    List<Fault> faults,
    CacheLoss cacheLoss,
    DoorbellMode doorbells,
    Platform platform,
    @Nullable Path trace,
    boolean traceIo) {

  public DriveSettings {
    faults = List.copyOf(faults);
  }

  /** A factory-new drive in memory, with every default. */
  public static DriveSettings of(DriveProfile profile) {
    return new DriveSettings(
        profile,
        null,
        null,
        null,
        List.of(),
        CacheLoss.NONE,
        DoorbellMode.MAPPED,
        Platform.PLAIN,
        null,
        false);
  }

  public DriveSettings withTrace(Path file) {
    return new DriveSettings(
        profile, image, size, state, faults, cacheLoss, doorbells, platform, file, traceIo);
  }

  /** Throws {@link BadInputException} for all that can be found wrong without opening a file. */
  public void check() {
    checkFaults();
    if (size != null) {
      Disk.checkSize("--size", size, profile.storage());
    }
    checkApart("--image", image, "--state", state);
    checkApart("--image", image, "--trace", trace);
    checkApart("--state", state, "--trace", trace);
  }

  private void checkFaults() {
    try {
      faults.forEach(fault -> fault.checkFits(profile.states().size()));
      if (!platform.isLaptop()) {
        Stream.concat(profile.faults().stream(), faults.stream())
            .forEach(Fault::checkFitsWithoutLink);
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static void checkApart(
      String option, @Nullable Path file, String otherOption, @Nullable Path other) {
    if (file != null && other != null && isSameFile(file, other)) {
      throw new BadInputException(option + " and " + otherOption + " cannot both be " + file);
    }
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException _) {
      return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }
}
