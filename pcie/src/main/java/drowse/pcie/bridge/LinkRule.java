package drowse.pcie.bridge;

/** What a host must not do to a link. */
public enum LinkRule {
  L1_ORDER,
  L1_SUBSTATE_ORDER,
  L1_SUBSTATE_SETUP,
  LTR_ORDER,
  EARLY_ACCESS_AFTER_LINK_DOWN,
  PORT_ASLEEP_ABOVE_DEVICE
}
