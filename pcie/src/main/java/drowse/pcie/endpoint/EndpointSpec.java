package drowse.pcie.endpoint;

import drowse.pcie.config.ExpressSpec;

/**
 * What tells one {@link Endpoint} from another.
 *
 * @param classCode class, subclass and programming interface
 * @param barSize of the one 64-bit memory BAR, a power of two
 * @param msixOffset where in the BAR the MSI-X table starts; the pending bits follow a page later
 */
public record EndpointSpec(
    int vendorId,
    int deviceId,
    int subsystemVendorId,
    int classCode,
    int barSize,
    int msixVectors,
    int msixOffset,
    ExpressSpec express,
    boolean intx,
    boolean noSoftReset) {}
