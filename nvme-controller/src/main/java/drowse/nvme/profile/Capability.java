package drowse.nvme.profile;

/** An optional part of NVMe. A drive advertises and serves exactly those in its profile. */
public enum Capability {
  /** Feature 0Ch; APSTA bit 0. */
  APST,
  /** Feature 11h; CTRATT bit 1. */
  PERMISSIVE_MODE,
  /** Feature 0Eh; ONCS bit 6. */
  TIMESTAMP,
  /** The save and select fields of Set and Get Features; ONCS bit 4. */
  SAVE_AND_SELECT,
  /** Feature 10h; HCTMA bit 0. */
  THERMAL_MANAGEMENT,
  /** TMPTHMH and OAES bit 16. */
  TEMPERATURE_HYSTERESIS,
  /** Feature 23h; CTRATT bit 20. */
  POWER_LIMIT,
  /** Features 24h and 25h, log 25h, and SMART's power and energy; CTRATT bit 21. */
  POWER_MEASUREMENT,
  /** Each state's read speed as MBW in its descriptor. */
  BANDWIDTH_REPORTING,
  /** Log 04h; OAES bit 8. Linux asks for asynchronous events only from a drive with this. */
  NAMESPACE_NOTICES,
  /** Log 05h; LPA bit 1. */
  EFFECTS_LOG,
  /** Offsets and long reads in Get Log Page; LPA bit 2. */
  LOG_OFFSETS,
  /** Logs 00h, 12h and 13h; LPA bit 5. */
  SUPPORT_LOGS,
  /** Feature 06h; VWC bit 0. */
  WRITE_CACHE,
  /** ONCS bit 0. */
  COMPARE,
  /** Dataset Management; ONCS bit 2. */
  DEALLOCATE,
  /** ONCS bit 3. */
  WRITE_ZEROES,
  /** Format NVM; OACS bit 1. */
  FORMAT,
  /** Doorbell Buffer Config; OACS bit 8. */
  SHADOW_DOORBELLS,
  /** Scatter gather lists for I/O commands; SGLS bits 1:0. */
  SGL,
  /** Features 08h and 09h, which have no Identify bit. */
  INTERRUPT_COALESCING,
  /** Device Self-test and log 06h; OACS bit 4. */
  SELF_TEST,
  /** The NSSR register; CAP.NSSRS. */
  SUBSYSTEM_RESET
}
