package drowse.launcher.kernel;

import drowse.launcher.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** The guest's kernel command line. */
public final class KernelArguments {
  /** COMMAND_LINE_SIZE on x86, less the final NUL; the kernel drops the rest silently. */
  private static final int LIMIT = 2047;

  /**
   * Level 5 is the quietest that shows warnings. A panic reboots, which ends QEMU. On a busy host
   * the timer check panics, and the TSC can be calibrated many times too fast, so time comes from
   * another clock; naming the trace clock spares a warning about that. The rest is start-up work
   * that is slow when emulated and that no test needs: the crypto self-tests, an entropy source for
   * FIPS mode, a tidying of ftrace's list, and rewriting each lock prefix for a single processor.
   *
   * <p>Without {@code iomem=relaxed}, CONFIG_IO_STRICT_DEVMEM lets no program map a BAR that has a
   * driver, and nvme-cli reads the registers that way. Without {@code no_console_suspend}, a
   * warning or a panic on the way into a sleep is printed only after the resume, or never.
   */
  private static final String BASE =
      "console=ttyS0 loglevel=5 panic=-1 no_timer_check tsc=unstable trace_clock=global cryptomgr.notests"
          + " no_console_suspend iomem=relaxed noreplace-smp initcall_blacklist=jent_mod_init,crypto_kdf108_init,ftrace_check_for_weak_functions";

  private static final Pattern WORD = Pattern.compile("(?:[^\\s\"]|\"[^\"]*\"?)++");

  private KernelArguments() {}

  public static String commandLine(List<String> append) {
    String line = (BASE + " " + String.join(" ", append)).strip();
    if (line.getBytes(StandardCharsets.UTF_8).length > LIMIT) {
      throw new BadInputException("the kernel's command line is over its limit of 2047 bytes");
    }
    return line;
  }

  /** The module's parameters. The kernel applies only those of built-in code by itself. */
  public static List<String> parametersOf(String module, List<String> append) {
    return WORD.matcher(commandLine(append))
        .results()
        .map(java.util.regex.MatchResult::group)
        .takeWhile(word -> !word.equals("--"))
        .filter(word -> KernelModules.canonical(word).startsWith(module + "."))
        .map(word -> word.substring(module.length() + 1))
        .toList();
  }
}
