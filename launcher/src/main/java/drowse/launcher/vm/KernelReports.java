package drowse.launcher.vm;

import java.util.regex.Pattern;

/** Knows the first line of each kind of report that Linux makes of its own faults. */
final class KernelReports {
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          String.join(
              "|",
              // WARN(), BUG(), lockdep, and the sanitizers
              "WARNING: ",
              "((NMI )?watchdog: )?BUG: ",
              "kernel BUG at ",
              "UBSAN: ",
              "INFO: (trying to register non-static key|possible .* detected|inconsistent lock state|suspicious RCU usage)",
              // Exceptions in the kernel
              "Oops",
              "Kernel panic",
              "(traps: )?PANIC: ",
              "general protection fault",
              "(divide error|invalid opcode|stack segment|int3): \\p{XDigit}{4} \\[#",
              // Damaged or leaked memory
              "BUG \\S+ \\(.*\\): ",
              "(slab: )?[Ss]lab corruption",
              "pagealloc: (memory corruption|single bit error)",
              "list_(add|del) (corruption|double add)",
              "kmemleak: \\d+ new suspected memory leaks",
              "DMAR: \\[DMA (Read|Write).*fault",
              // Lock-ups and stalls
              "((NMI )?watchdog: )?(CPU\\d+: )?Watchdog detected hard LOCKUP",
              "INFO: task .* (blocked|can't die)",
              "(rcu: )?INFO: .*detected (expedited )?stall",
              "rcu: INFO: .*stall",
              "\\S+ \\S+: (PM: )?\\*{4} DPM device timeout",
              // Misuse of the scheduler, interrupts and sysfs
              "bad: scheduling from the idle thread",
              "note: .* exited with (preempt_count|irqs disabled)",
              "irq \\d+: (nobody cared|bogus return value)",
              "sysfs: cannot create duplicate filename",
              "kobject.*: tried to init an initialized object"));

  private KernelReports() {}

  /** Takes a message without its timestamp. */
  static boolean starts(String message) {
    return FIRST_LINE.matcher(message).lookingAt();
  }
}
