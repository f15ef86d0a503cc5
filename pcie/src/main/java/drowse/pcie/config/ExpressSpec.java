package drowse.pcie.config;

/**
 * What tells one {@link ExpressCapability} from another.
 *
 * @param supported the ASPM states that this end offers
 * @param afterReset those that come up enabled, where no firmware of ours sets them
 * @param clockPm whether the reference clock may stop in L1
 */
public record ExpressSpec(Type type, Aspm supported, Aspm afterReset, boolean clockPm) {
  /** The device or port type, with its code. */
  public enum Type {
    ENDPOINT(0),
    ROOT_PORT(4);

    final int code;

    Type(int code) {
      this.code = code;
    }
  }

  /** A set of ASPM states, with its two bits. */
  public enum Aspm {
    NONE(0),
    L0S(1),
    L1(2),
    L0S_AND_L1(3);

    final int bits;

    Aspm(int bits) {
      this.bits = bits;
    }
  }
}
