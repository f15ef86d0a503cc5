package drowse.pcie;

/** A page-aligned range of a BAR that is plain memory shared with the host. */
public record SharedWindow(int bar, long offset, long size) {}
