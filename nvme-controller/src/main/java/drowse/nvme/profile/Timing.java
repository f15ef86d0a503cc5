package drowse.nvme.profile;

/**
 * Times in microseconds, unsigned 32-bit; zero is "not reported" and takes no time.
 *
 * @param startUpMicros RTD3R: from power-on until the controller can become ready
 * @param shutdownMicros RTD3E: from CC.SHN until CSTS.SHST says complete
 */
public record Timing(
    long startUpMicros, long shutdownMicros, ReadyTimeouts ready, SelfTestTimes selfTest) {}
