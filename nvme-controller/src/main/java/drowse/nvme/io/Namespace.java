package drowse.nvme.io;

import drowse.nvme.command.Status;

/** One slice of the disk, and its block size. */
public final class Namespace {
  private final int id;
  private final long start;
  private final long bytes;
  private int blockSize;

  Namespace(int id, long start, long bytes, int blockSize) {
    this.id = id;
    this.start = start;
    this.bytes = bytes;
    this.blockSize = blockSize;
  }

  public int id() {
    return id;
  }

  long bytes() {
    return bytes;
  }

  public int blockSize() {
    return blockSize;
  }

  public long blocks() {
    return bytes / blockSize;
  }

  /** Where on the disk a range of blocks starts; it fails the command if any lies outside. */
  public long locate(long firstBlock, long count) {
    Status.BLOCK_OUT_OF_RANGE.unless(firstBlock >= 0 && firstBlock <= blocks() - count);
    return start + firstBlock * blockSize;
  }

  void setBlockSize(int size) {
    blockSize = size;
  }
}
