package drowse.nvme.storage;

import drowse.pcie.HostMemory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A disk in a raw image. A write is in the file when it completes, so it outlives this process; a
 * sync makes it outlive the host.
 */
public final class ImageFile implements BlockStore {
  private static final int BUFFER_BYTES = 256 << 10;

  private final FileChannel channel;
  private final long size;
  private final int holePuncher;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
  private final MemorySegment bufferBytes = MemorySegment.ofBuffer(buffer);
  private final ExecutorService syncer =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().name("image-sync").factory());

  /** Takes over a channel that is open on the file for reading and writing. */
  public ImageFile(Path file, FileChannel channel) throws IOException {
    this.channel = channel;
    size = channel.size();
    holePuncher = SparseCalls.openForWriting(file);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void copyToHost(long offset, HostMemory memory, long address, int length)
      throws IOException {
    for (int done = 0; done < length; done += BUFFER_BYTES) {
      int part = Math.min(length - done, BUFFER_BYTES);
      readFully(buffer.clear().limit(part), offset + done);
      memory.write(address + done, bufferBytes, 0, part);
    }
  }

  @Override
  public void copyFromHost(long offset, HostMemory memory, long address, int length)
      throws IOException {
    for (int done = 0; done < length; done += BUFFER_BYTES) {
      int part = Math.min(length - done, BUFFER_BYTES);
      memory.read(address + done, bufferBytes, 0, part);
      writeBuffer(part, offset + done);
    }
  }

  @Override
  public void read(long offset, byte[] into) throws IOException {
    readFully(ByteBuffer.wrap(into), offset);
  }

  @Override
  public void write(long offset, byte[] from) throws IOException {
    writeFully(ByteBuffer.wrap(from), offset);
  }

  @Override
  public void zero(long offset, long length) throws IOException {
    if (length == 0 || SparseCalls.punchHole(holePuncher, offset, length)) {
      return;
    }
    bufferBytes.fill((byte) 0);
    for (long done = 0; done < length; done += BUFFER_BYTES) {
      writeBuffer((int) Math.min(length - done, BUFFER_BYTES), offset + done);
    }
  }

  @Override
  public CompletableFuture<Void> sync() {
    return CompletableFuture.runAsync(this::force, syncer);
  }

  @Override
  public void close() throws IOException {
    if (channel.isOpen()) {
      syncer.close();
      try (channel) {
        channel.force(false);
      } finally {
        SparseCalls.close(holePuncher);
      }
    }
  }

  private void force() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private void readFully(ByteBuffer into, long offset) throws IOException {
    while (into.hasRemaining()) {
      if (channel.read(into, offset + into.position()) < 0) {
        throw new IOException("the image has become shorter than the disk");
      }
    }
  }

  private void writeBuffer(int length, long offset) throws IOException {
    writeFully(buffer.clear().limit(length), offset);
  }

  private void writeFully(ByteBuffer from, long offset) throws IOException {
    while (from.hasRemaining()) {
      channel.write(from, offset + from.position());
    }
  }
}
