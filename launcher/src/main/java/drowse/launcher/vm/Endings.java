package drowse.launcher.vm;

import drowse.launcher.host.Interruption;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.QemuProcess;
import drowse.launcher.vm.Outcome.Ending;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Learns why a job did not run to its end. The first cause that is reported stands. */
final class Endings {
  private static final String INIT_GAVE_UP = "drowse-init: ";

  /** An ending, and its cause in words. */
  record End(Ending ending, String problem) {}

  private final CompletableFuture<End> first = new CompletableFuture<>();

  void report(Ending ending, String problem) {
    first.complete(new End(ending, problem));
  }

  /** Completes with the first report. */
  CompletableFuture<End> reported() {
    return first;
  }

  void onKernelMessage(String message) {
    if (message.startsWith(INIT_GAVE_UP)) {
      report(Ending.BROKEN, message.substring(INIT_GAVE_UP.length()));
    } else if (message.startsWith("Initramfs unpacking failed")) {
      report(Ending.BROKEN, message + "; is --memory too small, or the cache damaged?");
    } else if (message.startsWith("---[ end Kernel panic")) {
      // Printed only when the kernel was told to stay down.
      report(Ending.GUEST_DIED, message.replaceAll("^---\\[ end | ]---$", ""));
    }
  }

  /**
   * An ending that stands even though the command has ended, since nothing can be learned from it.
   */
  Optional<End> spoiled(Hardware drive) {
    return drive
        .trouble()
        .map(cause -> new End(Ending.BROKEN, cause))
        .or(Endings::crash)
        .or(
            () ->
                Optional.ofNullable(first.getNow(null))
                    .filter(
                        end -> end.ending == Ending.BROKEN || end.ending == Ending.OUTPUT_CLOSED));
  }

  /**
   * Weighs all that is known once QEMU is gone.
   *
   * @param qemuEnded whether it went by itself
   */
  End explain(QemuProcess qemu, boolean qemuEnded, Hardware drive, List<String> warnings) {
    // Ctrl-C reaches QEMU too, which may end before the JVM hears of it.
    boolean signalled = qemuEnded && qemu.wasSignalled();
    if (Waits.finishes(Interruption.signalled(), Duration.ofMillis(signalled ? 500 : 0))) {
      return new End(Ending.INTERRUPTED, "interrupted");
    }
    if (drive.stopped().isDone()) {
      String cause = drive.stopped().handle((_, failure) -> ": " + failure).join();
      return new End(Ending.BROKEN, "the drive died" + cause);
    }
    if (crash().isPresent()) {
      return crash().get();
    }
    if (first.isDone()) {
      return first.join();
    }
    if (signalled || qemu.exit().join().exitValue() != 0) {
      return new End(Ending.BROKEN, qemu.describeDeath());
    }
    String panic =
        warnings.stream()
            .filter(warning -> warning.startsWith("Kernel panic"))
            .findFirst()
            .orElse("the guest powered off or rebooted before its command had ended");
    return new End(Ending.GUEST_DIED, panic);
  }

  private static Optional<End> crash() {
    return Optional.ofNullable(Waits.crashed().getNow(null))
        .map(failure -> new End(Ending.BROKEN, "Drowse itself failed: " + failure));
  }
}
