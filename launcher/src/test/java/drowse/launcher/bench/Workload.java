package drowse.launcher.bench;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** Transfers of one size at random places, with a fixed number in flight. */
record Workload(int opcode, int size, int depth) {
  static final Workload READ_1 = new Workload(LoadGenerator.READ, LoadGenerator.PAGE, 1);
  static final Workload READ_32 = new Workload(LoadGenerator.READ, LoadGenerator.PAGE, 32);
  static final Workload WRITE_1 = new Workload(LoadGenerator.WRITE, LoadGenerator.PAGE, 1);
  static final Workload WRITE_32 = new Workload(LoadGenerator.WRITE, LoadGenerator.PAGE, 32);
  static final Workload LARGE_READ =
      new Workload(LoadGenerator.READ, LoadGenerator.MAX_TRANSFER, 8);
  static final List<Workload> SMALL = List.of(READ_1, READ_32, WRITE_1, WRITE_32);

  /** Reading the clock for every command would slow the client. */
  private static final int BYTES_PER_LAP = 4 << 20;

  String describe() {
    String verb = opcode == LoadGenerator.READ ? "read" : "write";
    return "%d KiB random %s, depth %d".formatted(size >> 10, verb, depth);
  }

  /** Loads the first {@code span} bytes of the disk, and returns commands per second. */
  double run(LoadGenerator host, long span, Duration duration) {
    SplittableRandom random = new SplittableRandom();
    long places = span / size;
    host.prepareBuffers(size);
    for (int tag = 0; tag < depth; tag++) {
      host.add(opcode, tag, random.nextLong(places) * size, size);
    }
    host.io().submit();
    long start = System.nanoTime();
    long completed = 0;
    long elapsed;
    do {
      completed += lap(host, random, places);
      elapsed = System.nanoTime() - start;
    } while (elapsed < duration.toNanos());
    for (int i = 0; i < depth; i++) {
      host.io().await();
    }
    host.io().acknowledge();
    return completed * 1e9 / elapsed;
  }

  /** As spdk_nvme_perf does, replaces each completed command and rings once for the batch. */
  private int lap(LoadGenerator host, SplittableRandom random, long places) {
    QueuePair queue = host.io();
    int completed = 0;
    while (completed < BYTES_PER_LAP / size) {
      for (int tag = queue.await(); tag != QueuePair.NONE; tag = queue.poll()) {
        host.add(opcode, tag, random.nextLong(places) * size, size);
        completed++;
      }
      queue.acknowledge();
      queue.submit();
    }
    return completed;
  }

  /** Writes the span and checks it, so that later reads move real data. */
  static void fill(LoadGenerator host, long span) {
    int size = LoadGenerator.MAX_TRANSFER;
    MemorySegment buffer = host.buffer(0, size);
    MemorySegment expected =
        MemorySegment.ofArray(new SplittableRandom(1).longs(size / 8).toArray());
    host.prepareBuffers(size);
    for (int opcode : new int[] {LoadGenerator.WRITE, LoadGenerator.READ}) {
      for (long position = 0; position < span; position += size) {
        expected.set(JAVA_LONG, 0, position);
        if (opcode == LoadGenerator.WRITE) {
          buffer.copyFrom(expected);
        } else {
          buffer.fill((byte) 0);
        }
        host.add(opcode, 0, position, size);
        host.io().complete();
        if (buffer.mismatch(expected) >= 0) {
          throw new IllegalStateException("the drive returned other data at byte " + position);
        }
      }
    }
  }
}
