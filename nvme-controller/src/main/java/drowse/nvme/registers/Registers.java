package drowse.nvme.registers;

import drowse.nvme.command.Bits;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.queues.Queues;
import drowse.pcie.LittleEndian;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** The first page of BAR 0 (NVMe 2.3 §3.1.4), as a table of dwords. The rest reads as zero. */
public final class Registers {
  private static final int PAGE_ADDRESS = 0xffff_f000;
  private static final int QUEUE_SIZES = 0x0fff_0fff;

  private record Register(
      String name, IntSupplier read, @Nullable IntConsumer write, boolean traced) {}

  private final Map<Integer, Register> table = new HashMap<>();
  private final EventStream events;
  private final Lifecycle lifecycle;
  private final FaultEngine faults;

  /** AQA, then the halves of ASQ and ACQ. */
  private final int[] adminQueues = new int[5];

  public Registers(
      DriveProfile profile,
      EventStream events,
      Lifecycle lifecycle,
      Interrupter interrupter,
      FaultEngine faults) {
    this.faults = faults;
    this.lifecycle = lifecycle;
    this.events = events;
    Identity identity = profile.identity();
    ReadyTimeouts timeouts = ReadyTimeouts.of(profile);
    boolean readyWithMedia = timeouts.withMedia() != ReadyTimeouts.NONE;
    boolean subsystemReset = profile.has(Capability.SUBSYSTEM_RESET);
    int contiguousQueues = 1 << 16;
    int nvmCommandSet = 1 << 5;
    constant(0x00, "CAP", timeouts.basic() << 24 | contiguousQueues | (Queues.MAX_ENTRIES - 1));
    constant(
        0x04,
        "CAP.hi",
        Bits.flag(subsystemReset, 4) | nvmCommandSet | Bits.flag(readyWithMedia, 27));
    constant(0x08, "VS", identity.version());
    IntSupplier mask = () -> Bits.flag(interrupter.isPinMasked(), 0);
    table.put(
        0x0c,
        new Register(
            "INTMS",
            mask,
            bits -> interrupter.maskPin(interrupter.isPinMasked() || Bits.isSet(bits, 0)),
            false));
    table.put(
        0x10,
        new Register(
            "INTMC",
            mask,
            bits -> interrupter.maskPin(interrupter.isPinMasked() && !Bits.isSet(bits, 0)),
            false));
    table.put(0x14, new Register("CC", lifecycle::configuration, lifecycle::configure, true));
    table.put(
        0x1c,
        new Register(
            "CSTS", lifecycle::status, subsystemReset ? lifecycle::clearStatus : null, true));
    if (subsystemReset) {
      table.put(0x20, new Register("NSSR", () -> 0, lifecycle::requestSubsystemReset, true));
    }
    adminQueueRegister(0, "AQA", QUEUE_SIZES);
    adminQueueRegister(1, "ASQ", PAGE_ADDRESS);
    adminQueueRegister(2, "ASQ.hi", -1);
    adminQueueRegister(3, "ACQ", PAGE_ADDRESS);
    adminQueueRegister(4, "ACQ.hi", -1);
    constant(0x68, "CRTO", readyWithMedia ? timeouts.withMedia() : 0);
  }

  public void read(int offset, byte[] into) {
    for (int i = 0; i < into.length; i++) {
      Register register = table.get((offset + i) & -Integer.BYTES);
      into[i] =
          register == null
              ? 0
              : (byte) (register.read.getAsInt() >> ((offset + i) % Integer.BYTES * 8));
    }
  }

  /** Only whole dwords count, as the specification allows. */
  public void write(int offset, byte[] data) {
    for (int at = 0; at + Integer.BYTES <= data.length; at += Integer.BYTES) {
      Register register = table.get(offset + at);
      if (register != null && register.write != null) {
        int value = LittleEndian.get(data, at, Integer.BYTES);
        if (register.traced) {
          events.emit(new DriveEvent.RegisterWrite(register.name, value));
        }
        faults.happened(Trigger.Kind.REGISTER, offset + at);
        register.write.accept(value);
      }
    }
  }

  /** Creates the admin queues that the registers describe, or says what is wrong with them. */
  public Optional<String> createAdminQueues(Queues queues) {
    int submissions = Bits.field(adminQueues[0], 11, 0) + 1;
    int completions = Bits.field(adminQueues[0], 27, 16) + 1;
    if (submissions < 2 || completions < 2) {
      return Optional.of("the controller was enabled with an admin queue of one entry");
    }
    queues.createAdmin(
        Bits.qword(adminQueues[1], adminQueues[2]),
        submissions,
        Bits.qword(adminQueues[3], adminQueues[4]),
        completions);
    return Optional.empty();
  }

  /** Every reset but the one through CC.EN does this. */
  public void forgetAdminQueues() {
    Arrays.fill(adminQueues, 0);
  }

  private void constant(int offset, String name, int value) {
    table.put(offset, new Register(name, () -> value, null, false));
  }

  private void adminQueueRegister(int index, String name, int writable) {
    IntConsumer write =
        value -> {
          if (lifecycle.isEnabled()) {
            events.ruleBroken(
                HostRule.QUEUE_MISUSE, name + " was written with the controller enabled");
          }
          adminQueues[index] = value & writable;
        };
    table.put(
        0x24 + index * Integer.BYTES, new Register(name, () -> adminQueues[index], write, true));
  }
}
