package drowse.nvme.power;

/** One entry of the APST table: after this long idle, go to that state. Zero time means never. */
public record ApstEntry(int target, int idleMillis) {
  public static ApstEntry ofDword(int dword) {
    return new ApstEntry((dword >> 3) & 0x1f, dword >>> 8);
  }

  public int dword() {
    return idleMillis << 8 | target << 3;
  }

  /**
   * Whether it moves a sleeping drive to the same or a lighter sleep, which could go on for ever.
   */
  public boolean leadsBack(int from, StateTable states) {
    return idleMillis != 0 && !states.get(from).operational() && target <= from;
  }
}
