package drowse.nvme.storage;

import drowse.pcie.HostMemory;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** The bytes of the disk. The caller keeps every range inside {@link #size}. */
public interface BlockStore extends AutoCloseable {
  long size();

  void copyToHost(long offset, HostMemory memory, long address, int length) throws IOException;

  void copyFromHost(long offset, HostMemory memory, long address, int length) throws IOException;

  void read(long offset, byte[] into) throws IOException;

  void write(long offset, byte[] from) throws IOException;

  /** Makes a range read as zeros, and gives its space back where that is possible. */
  void zero(long offset, long length) throws IOException;

  /** Completes when all that was written so far is durable. It does not block the caller. */
  CompletableFuture<Void> sync();

  @Override
  void close() throws IOException;
}
