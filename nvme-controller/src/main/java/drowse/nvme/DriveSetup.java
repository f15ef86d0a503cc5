package drowse.nvme;

import drowse.nvme.events.EventSink;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.storage.BlockStore;
import drowse.pcie.time.DeviceClock;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Drive} is made from.
 *
 * @param inSlot whether it goes in a slot of ours, not below a port of the VM's own
 * @param clock the board's
 * @param retained what it kept from an earlier life, or null for a factory-new drive
 * @param traceIo whether each I/O command is an event
 */
public record DriveSetup(
    DriveProfile profile,
    BlockStore store,
    CacheLoss cacheLoss,
    DoorbellMode doorbells,
    boolean inSlot,
    DeviceClock clock,
    @Nullable RetainedState retained,
    EventSink sink,
    boolean traceIo) {}
