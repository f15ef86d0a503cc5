package drowse.launcher.vm;

import java.util.regex.Pattern;

/** Knows the first line of each kind of report that Linux makes of its own faults. */
public final class KernelReports {
  /** Lock-ups and stalls, and a panic, which may follow them. A starved machine has these too. */
  private static final Pattern OF_STARVATION =
      Pattern.compile(
          String.join(
              "|",
              "((NMI )?watchdog: )?BUG: (soft|workqueue) lockup",
              "((NMI )?watchdog: )?(CPU\\d+: )?Watchdog detected hard LOCKUP",
              "INFO: task .* (blocked|can't die)",
              "(rcu: )?INFO: .*detected (expedited )?stall",
              "rcu: INFO: .*stall",
              "\\S+ \\S+: (PM: )?\\*{4} DPM device timeout",
              "Kernel panic"));

  private static final Pattern OF_A_BUG =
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
              // Misuse of the scheduler, interrupts and sysfs
              "bad: scheduling from the idle thread",
              "note: .* exited with (preempt_count|irqs disabled)",
              "irq \\d+: (nobody cared|bogus return value)",
              "sysfs: cannot create duplicate filename",
              "kobject.*: tried to init an initialized object"));

  private KernelReports() {}

  /** Takes a message without its timestamp. */
  static boolean starts(String message) {
    return OF_A_BUG.matcher(message).lookingAt() || OF_STARVATION.matcher(message).lookingAt();
  }

  /** Whether the report shows a bug even if the machine was short of time or memory. */
  public static boolean provesBug(String message) {
    return OF_A_BUG.matcher(message).lookingAt() && !OF_STARVATION.matcher(message).lookingAt();
  }
}
