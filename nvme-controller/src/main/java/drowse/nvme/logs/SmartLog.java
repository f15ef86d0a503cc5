package drowse.nvme.logs;

import drowse.nvme.command.Bits;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.health.ErrorHistory;
import drowse.nvme.health.Lifetime;
import drowse.nvme.power.IntervalPower;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.thermal.ThermalModel;
import io.netty.buffer.ByteBuf;

/** Log 02h (NVMe 2.3 Figure 210). The upper half of each 128-bit counter stays zero. */
public final class SmartLog {
  private static final int CRITICAL_WARNING = 0;
  private static final int TEMPERATURE = 1;
  private static final int SPARE = 3;
  private static final int SPARE_THRESHOLD = 4;
  private static final int UNITS_READ = 32;
  private static final int UNITS_WRITTEN = 48;
  private static final int READS = 64;
  private static final int WRITES = 80;
  private static final int BUSY_MINUTES = 96;
  private static final int POWER_CYCLES = 112;
  private static final int POWER_ON_HOURS = 128;
  private static final int UNSAFE_SHUTDOWNS = 144;
  private static final int MEDIA_ERRORS = 160;
  private static final int ERROR_ENTRIES = 176;
  private static final int WARNING_MINUTES = 192;
  private static final int CRITICAL_MINUTES = 196;
  private static final int FIRST_SENSOR = 200;
  private static final int TMT1_TRANSITIONS = 216;
  private static final int TMT2_TRANSITIONS = 220;
  private static final int TMT1_SECONDS = 224;
  private static final int TMT2_SECONDS = 228;
  private static final int LIFETIME_ENERGY = 232;
  private static final int INTERVAL_POWER = 240;
  private static final long BYTES_PER_UNIT = 512_000;

  private final DriveProfile profile;
  private final Lifetime lifetime;
  private final ErrorHistory errors;
  private final ThermalModel thermal;
  private final IntervalPower intervals;

  public SmartLog(
      DriveProfile profile,
      Lifetime lifetime,
      ErrorHistory errors,
      ThermalModel thermal,
      IntervalPower intervals) {
    this.profile = profile;
    this.lifetime = lifetime;
    this.errors = errors;
    this.thermal = thermal;
    this.intervals = intervals;
  }

  ByteBuf page() {
    ByteBuf page =
        DataTransfer.structure(512)
            .setByte(CRITICAL_WARNING, Bits.flag(thermal.isWarning(), 1))
            .setShortLE(TEMPERATURE, thermal.compositeKelvin())
            .setByte(SPARE, 100)
            .setByte(SPARE_THRESHOLD, 10)
            .setLongLE(UNITS_READ, Math.ceilDiv(lifetime.bytesRead(), BYTES_PER_UNIT))
            .setLongLE(UNITS_WRITTEN, Math.ceilDiv(lifetime.bytesWritten(), BYTES_PER_UNIT))
            .setLongLE(READS, lifetime.reads())
            .setLongLE(WRITES, lifetime.writes())
            .setLongLE(BUSY_MINUTES, lifetime.busyTime().toMinutes())
            .setLongLE(POWER_CYCLES, lifetime.powerCycles())
            .setLongLE(POWER_ON_HOURS, lifetime.poweredTime().toHours())
            .setLongLE(UNSAFE_SHUTDOWNS, lifetime.unsafeShutdowns())
            .setLongLE(MEDIA_ERRORS, lifetime.mediaErrors())
            .setLongLE(ERROR_ENTRIES, errors.count())
            .setIntLE(WARNING_MINUTES, Bits.saturated(thermal.thresholds().warningMinutes()))
            .setIntLE(CRITICAL_MINUTES, Bits.saturated(thermal.thresholds().criticalMinutes()))
            .setIntLE(TMT1_TRANSITIONS, Bits.saturated(thermal.throttle().transitions(1)))
            .setIntLE(TMT2_TRANSITIONS, Bits.saturated(thermal.throttle().transitions(2)))
            .setIntLE(TMT1_SECONDS, Bits.saturated(thermal.throttle().seconds(1)))
            .setIntLE(TMT2_SECONDS, Bits.saturated(thermal.throttle().seconds(2)));
    for (int sensor = 1; sensor <= profile.thermal().sensors(); sensor++) {
      page.setShortLE(FIRST_SENSOR + (sensor - 1) * Short.BYTES, thermal.sensorKelvin(sensor));
    }
    if (profile.has(Capability.POWER_MEASUREMENT)) {
      page.setLongLE(LIFETIME_ENERGY, lifetime.wattHours())
          .setIntLE(INTERVAL_POWER, intervals.latest().word());
    }
    return page;
  }
}
