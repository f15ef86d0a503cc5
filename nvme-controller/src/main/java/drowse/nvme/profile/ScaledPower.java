package drowse.nvme.profile;

/** A power as NVMe states it: a 16-bit value and its scale. */
public record ScaledPower(int value, Scale scale) {
  public static final int MAX_VALUE = 0xffff;

  /** The scales, with their codes in a power word (NVMe 2.3 Figure 681). */
  public enum Scale {
    NOT_REPORTED(0, 0),
    TENTH_MILLIWATT(1, 100),
    CENTIWATT(2, 10_000);

    private final int code;
    private final long microwatts;

    Scale(int code, long microwatts) {
      this.code = code;
      this.microwatts = microwatts;
    }

    public int code() {
      return code;
    }

    public long microwatts() {
      return microwatts;
    }
  }

  public static final ScaledPower NOT_REPORTED = new ScaledPower(0, Scale.NOT_REPORTED);

  /** The nearest value, in the finer scale where that can hold it. */
  public static ScaledPower nearest(long microwatts) {
    Scale scale =
        microwatts <= MAX_VALUE * Scale.TENTH_MILLIWATT.microwatts
            ? Scale.TENTH_MILLIWATT
            : Scale.CENTIWATT;
    long value = (microwatts + scale.microwatts / 2) / scale.microwatts;
    return new ScaledPower((int) Math.min(value, MAX_VALUE), scale);
  }

  /** Decodes bits 17:0; a reserved scale gives {@link Scale#NOT_REPORTED}. */
  public static ScaledPower ofWord(int word) {
    Scale scale =
        switch ((word >> 16) & 3) {
          case 1 -> Scale.TENTH_MILLIWATT;
          case 2 -> Scale.CENTIWATT;
          default -> Scale.NOT_REPORTED;
        };
    return new ScaledPower(word & MAX_VALUE, scale);
  }

  public int word() {
    return scale.code << 16 | value;
  }

  public long microwatts() {
    return value * scale.microwatts;
  }

  public boolean isReported() {
    return scale != Scale.NOT_REPORTED;
  }
}
