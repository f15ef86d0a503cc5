package drowse.pcie.config;

/** The registers by which one end of a link manages its power. */
public record LinkEnd(ExpressCapability express, L1SubstatesCapability substates) {}
