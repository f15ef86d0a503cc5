package drowse.nvme.features;

import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.events.DriveEvent;
import org.jspecify.annotations.Nullable;

/** One feature. Its value is a few dwords, whose meaning only the feature knows. */
abstract class Feature {
  /** What outlives a reset (NVMe 2.3 §4.4). */
  enum Retention {
    NOTHING,
    SAVED_VALUE,
    CURRENT_VALUE
  }

  /** Whom it applies to, with its bit in log 12h. */
  enum Scope {
    NAMESPACE(20),
    CONTROLLER(21),
    SUBSYSTEM(25);

    final int bit;

    Scope(int bit) {
      this.bit = bit;
    }
  }

  final int id;
  final String name;
  final Retention retention;
  final int[] defaults;
  int[] current;
  int @Nullable [] saved;

  Feature(int id, String name, Retention retention, int... defaults) {
    this.id = id;
    this.name = name;
    this.retention = retention;
    this.defaults = defaults;
    current = defaults;
  }

  /** Checks a Set Features and returns what it makes of {@code old}, which it leaves unchanged. */
  abstract int[] decode(Command command, int[] old);

  /** Makes the current value take effect. */
  abstract void apply();

  /** Answers a Get Features: sends any data, and returns dword 0. */
  int encode(Command command, int[] value) {
    return value[0];
  }

  /** What a Set Features with the save bit stores, given the value that it makes current. */
  int[] toSave(Command command, int[] value) {
    return value;
  }

  /** The dword of a Set Features that says the most, for the trace. */
  int argument(Command command) {
    return command.dword11();
  }

  /** The current value, for a feature whose value changes by itself. */
  int[] present() {
    return current;
  }

  /** How a Set Features that took effect completes. */
  Completion completion() {
    return Completion.OK;
  }

  Scope scope() {
    return Scope.CONTROLLER;
  }

  /** Whether a stored value of the right length is one that a host could have set. */
  boolean canHold(int[] value) {
    return true;
  }

  void reset(DriveEvent.ResetKind kind) {
    current = savedOrDefault();
    apply();
  }

  final int[] savedOrDefault() {
    return saved == null ? defaults : saved;
  }

  static int[] with(int[] old, int index, int dword) {
    int[] value = old.clone();
    value[index] = dword;
    return value;
  }
}
