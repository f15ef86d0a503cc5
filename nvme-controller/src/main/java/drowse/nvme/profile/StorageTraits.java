package drowse.nvme.profile;

/**
 * The shape of the drive's storage.
 *
 * @param namespaces 1 to {@link #MAX_NAMESPACES}; they share the disk equally
 * @param blockSize 512 or 4096
 * @param maxTransferBytes MDTS: a power of two from 8 KiB to {@link #MAX_TRANSFER_BYTES}
 * @param hostMemoryPreferredBytes HMPRE, a multiple of 4 KiB; zero for no host memory buffer
 * @param hostMemoryMinimumBytes HMMIN, a multiple of 4 KiB
 */
public record StorageTraits(
    int namespaces,
    int blockSize,
    int maxTransferBytes,
    long hostMemoryPreferredBytes,
    long hostMemoryMinimumBytes) {
  public static final int MAX_NAMESPACES = 32;
  public static final int MAX_TRANSFER_BYTES = 4 << 20;
}
