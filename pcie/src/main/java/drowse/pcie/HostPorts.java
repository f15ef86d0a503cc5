package drowse.pcie;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * What a host lends to a function.
 *
 * @param sharedWindow zeroed memory behind the function's {@link SharedWindow}, if it has one. The
 *     function itself stores here what arrives for that range through {@code writeBar}.
 */
public record HostPorts(
    HostMemory memory, Interrupts interrupts, @Nullable MemorySegment sharedWindow) {}
