package drowse.vfio.protocol;

/** What the server accepts. The first three are advertised in the version reply. */
public final class Limits {
  public static final int MAX_DESCRIPTORS = 16;
  public static final int MAX_DATA_SIZE = 64 << 10;

  /** Well below Linux's default of 65,530 mappings a process, some of which the JVM needs. */
  public static final int MAX_DMA_MAPS = 16_384;

  /** The largest message is a region write: header, offset, region, count and data. */
  public static final int MAX_MESSAGE_SIZE = MessageHeader.SIZE + 16 + MAX_DATA_SIZE;

  /** A quarter of the address space, so that a client cannot starve the JVM of it. */
  public static final long MAX_MAPPED_BYTES = 32L << 40;

  private Limits() {}
}
