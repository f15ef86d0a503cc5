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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The drive that a user asked for, and what is on the board with it.
 *
 * @param image null for a disk in memory
 * @param size null for the image's own, or else the default
 * @param state null for a drive that is factory-new at each start
 * @param faults armed from the start, after the profile's
 * @param traceIo whether the trace has a line for each I/O command
 * @param others the further drives, which have the platform and the trace of this one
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
    boolean traceIo,
    List<DriveSettings> others) {
  static final int MOST_DRIVES = 4;

  public DriveSettings {
    faults = List.copyOf(faults);
    others = List.copyOf(others);
  }

  /** A drive that is alone. */
  public DriveSettings(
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
    this(
        profile, image, size, state, faults, cacheLoss, doorbells, platform, trace, traceIo,
        List.of());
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
    return on(platform, file, traceIo, others);
  }

  /** This drive as the first of such a board. */
  DriveSettings on(Platform board, @Nullable Path file, boolean withIo, List<DriveSettings> more) {
    return new DriveSettings(
        profile,
        image,
        size,
        state,
        faults,
        cacheLoss,
        doorbells,
        board,
        file,
        withIo,
        more.stream().map(other -> other.on(board, file, withIo, List.of())).toList());
  }

  /** Every drive, in the order of their numbers. */
  public List<DriveSettings> all() {
    return Stream.concat(Stream.of(this), others.stream()).toList();
  }

  /** Whether a drive has an image or a state file, and so is not new at each start. */
  public boolean keepsFiles() {
    return all().stream().anyMatch(drive -> drive.image != null || drive.state != null);
  }

  String serial() {
    return profile.identity().serial();
  }

  /** Throws {@link BadInputException} for all that can be found wrong without opening a file. */
  public void check() {
    if (platform.isLaptop() && !others.isEmpty()) {
      throw new BadInputException(
          "--drive: the laptop has one slot; --platform plain has " + MOST_DRIVES);
    }
    Map<String, Path> files = new LinkedHashMap<>();
    Set<String> serials = new HashSet<>();
    for (DriveSettings drive : all()) {
      String whose = serials.isEmpty() ? "" : "drive " + serials.size() + "'s ";
      drive.checkFaults();
      if (drive.size != null) {
        Disk.checkSize(whose + "--size", drive.size, drive.profile.storage());
      }
      addApart(files, whose + "--image", drive.image);
      addApart(files, whose + "--state", drive.state);
      if (!serials.add(drive.serial())) {
        throw new BadInputException("--serial: two drives cannot both be " + drive.serial());
      }
    }
    addApart(files, "--trace", trace);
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

  private static void addApart(Map<String, Path> files, String option, @Nullable Path file) {
    if (file == null) {
      return;
    }
    files.forEach(
        (earlier, other) -> {
          if (isSameFile(other, file)) {
            throw new BadInputException(earlier + " and " + option + " cannot both be " + other);
          }
        });
    files.put(option, file);
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException _) {
      return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }
}
