package drowse.nvme.identify;

import drowse.nvme.command.Bits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import io.netty.buffer.ByteBuf;

/**
 * A power state descriptor (NVMe 2.3 Figure 329). Its power-loss times are zero, as they must be
 * without power loss signalling.
 */
final class PowerStateDescriptor {
  static final int BYTES = 32;

  private static final int MP = 0;
  private static final int FLAGS = 3;
  private static final int ENLAT = 4;
  private static final int EXLAT = 8;
  private static final int RRT = 12;
  private static final int RRL = 13;
  private static final int RWT = 14;
  private static final int RWL = 15;
  private static final int IDLP = 16;
  private static final int IPS = 18;
  private static final int ACTP = 20;
  private static final int APW_AND_APS = 22;
  private static final int MBW = 28;
  private static final int MBWS = 29;
  private static final long[] BANDWIDTH_UNITS = {
    1L << 20, 10L << 20, 100L << 20, 1L << 30, 10L << 30, 100L << 30
  };

  private PowerStateDescriptor() {}

  static void write(ByteBuf into, PowerState state, boolean withBandwidth) {
    boolean fineScale = state.maxPower().scale() == ScaledPower.Scale.TENTH_MILLIWATT;
    into.setShortLE(MP, state.maxPower().value())
        .setByte(FLAGS, Bits.flag(fineScale, 0) | Bits.flag(!state.operational(), 1))
        .setIntLE(ENLAT, (int) state.entryMicros())
        .setIntLE(EXLAT, (int) state.exitMicros())
        .setByte(RRT, state.ranks().readThroughput())
        .setByte(RRL, state.ranks().readLatency())
        .setByte(RWT, state.ranks().writeThroughput())
        .setByte(RWL, state.ranks().writeLatency())
        .setShortLE(IDLP, state.idlePower().value())
        .setByte(IPS, state.idlePower().scale().code() << 6)
        .setShortLE(ACTP, state.activePower().value())
        .setByte(APW_AND_APS, state.activePower().scale().code() << 6 | state.activeWorkload());
    if (withBandwidth && state.operational()) {
      writeBandwidth(into, state.performance().readBytesPerSecond());
    }
  }

  /** The finest unit that can hold it, rounded up since it is a maximum. */
  private static void writeBandwidth(ByteBuf into, long bytesPerSecond) {
    for (int unit = 0; unit < BANDWIDTH_UNITS.length; unit++) {
      long value = Math.ceilDiv(bytesPerSecond, BANDWIDTH_UNITS[unit]);
      if (value <= 0xff) {
        into.setByte(MBW, (int) value).setByte(MBWS, unit);
        return;
      }
    }
  }
}
