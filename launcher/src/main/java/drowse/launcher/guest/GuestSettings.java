package drowse.launcher.guest;

import drowse.nvme.text.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The GUEST options.
 *
 * @param kernel "debian", "debian-backports", "host", an image or a build tree; null for the
 *     default
 * @param with extras to put in the guest: "fio", or names of kernel modules
 * @param timeout zero for none
 */
public record GuestSettings(
    @Nullable String kernel,
    List<String> append,
    @Nullable Path qemu,
    List<String> qemuArguments,
    long memoryMebibytes,
    int cpus,
    @Nullable Path share,
    List<String> with,
    Duration timeout,
    boolean verbose) {

  public static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(5);

  /** What {@code drowse run} uses when given no option. */
  public static GuestSettings defaults() {
    return new GuestSettings(
        null, List.of(), null, List.of(), 1024, 1, null, List.of(), DEFAULT_TIMEOUT, false);
  }

  /** These settings with more kernel arguments, placed first so that the present ones win. */
  public GuestSettings adding(List<String> moreAppend, List<String> moreWith) {
    return new GuestSettings(
        kernel,
        Stream.concat(moreAppend.stream(), append.stream()).toList(),
        qemu,
        qemuArguments,
        memoryMebibytes,
        cpus,
        share,
        Stream.concat(moreWith.stream(), with.stream()).distinct().toList(),
        timeout,
        verbose);
  }

  public GuestSettings withTimeout(Duration limit) {
    return new GuestSettings(
        kernel, append, qemu, qemuArguments, memoryMebibytes, cpus, share, with, limit, verbose);
  }

  /** A time such as "5m"; a bare number is in seconds, as for timeout(1). */
  public static Duration parseTime(String text) {
    return Units.duration(text.matches("[\\d.]+") ? text + "s" : text);
  }

  /** The extras that a command or a script calls for by naming them. */
  public static List<String> extrasNamedIn(String text) {
    return Pattern.compile("\\bfio\\b").matcher(text.replaceAll("(?m)^\\h*#.*", "")).find()
        ? List.of("fio")
        : List.of();
  }
}
