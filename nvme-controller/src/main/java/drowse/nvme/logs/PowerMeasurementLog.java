package drowse.nvme.logs;

import drowse.nvme.command.Bits;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.profile.ScaledPower;
import io.netty.buffer.ByteBuf;

/** Log 25h (NVMe 2.3 Figures 297 and 298), with the specification's field names. */
final class PowerMeasurementLog {
  private static final int PMGN = 1;
  private static final int PMA = 2;
  private static final int SZE = 4;
  private static final int PMC = 8;
  private static final int NPHD = 12;
  private static final int SMTR = 14;
  private static final int SMTS = 16;
  private static final int PHDS = 24;
  private static final int PHBS = 26;
  private static final int NPHDS = 28;
  private static final int PHDOC = 32;
  private static final int AIPWR = 40;
  private static final int MIPWR = 44;
  private static final int MIPWRT = 48;
  private static final int IPWRPE = 56;
  private static final int HEADER_BYTES = 64;
  private static final int PHBC = 0;
  private static final int PHBLT = 4;
  private static final int DESCRIPTOR_BYTES = 8;
  private static final int ERROR_NOT_REPORTED = 255;
  private static final int BIN_MILLIWATTS = PowerMeasurement.BIN_MICROWATTS / 1000;

  private PowerMeasurementLog() {}

  static ByteBuf of(PowerMeasurement measurement) {
    long[] bins = measurement.histogram();
    int size = HEADER_BYTES + bins.length * DESCRIPTOR_BYTES;
    ByteBuf page =
        DataTransfer.structure(size)
            .setByte(PMGN, measurement.generation())
            .setShortLE(PMA, attributes(measurement))
            .setIntLE(SZE, size)
            .setIntLE(PMC, Bits.saturated(measurement.count()))
            .setShortLE(NPHD, bins.length)
            .setShortLE(SMTR, measurement.minutesLeft())
            .setLongLE(SMTS, measurement.stopTimestamp())
            .setShortLE(PHDS, DESCRIPTOR_BYTES)
            .setShortLE(PHBS, BIN_MILLIWATTS)
            .setShortLE(NPHDS, measurement.binCapacity())
            .setIntLE(PHDOC, Bits.saturated(measurement.overflow()))
            .setIntLE(AIPWR, measurement.average().word())
            .setIntLE(MIPWR, measurement.maximum().word())
            .setLongLE(MIPWRT, measurement.maxTimestamp())
            .setByte(IPWRPE, ERROR_NOT_REPORTED);
    for (int bin = 0; bin < bins.length; bin++) {
      int at = HEADER_BYTES + bin * DESCRIPTOR_BYTES;
      int centiwatts = Math.min(bin * BIN_MILLIWATTS / 10, ScaledPower.MAX_VALUE);
      page.setIntLE(at + PHBC, Bits.saturated(bins[bin]))
          .setIntLE(at + PHBLT, new ScaledPower(centiwatts, ScaledPower.Scale.CENTIWATT).word());
    }
    return page;
  }

  private static int attributes(PowerMeasurement measurement) {
    int estimated = 1 << 2;
    int maximumHasTimestamp = 1 << 3;
    return Bits.flag(measurement.isRunning(), 0)
        | Bits.flag(measurement.isNonContiguous(), 1)
        | estimated
        | maximumHasTimestamp
        | Bits.flag(measurement.overflow() > 0, 4);
  }
}
