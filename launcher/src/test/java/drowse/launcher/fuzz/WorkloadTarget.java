package drowse.launcher.fuzz;

import drowse.launcher.BadInputException;
import drowse.launcher.workload.Recordings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Recordings of I/O. What is accepted must be in order and within its own length. */
final class WorkloadTarget implements Target {
  private long last;

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "fio version 3 iolog\n1 /dev/a add\n20 /dev/a read 0 512\n30 /dev/a sync 0 0\n",
            "fio version 2 iolog\nf wait 500 0\nf write 0 4096\n",
            "8,0 0 1 0.5 1 D WS 0 + 8 [a]\n8,0 0 2 0.7 1 D FN [a]\nCPU0 (a):\nSkips: 1\n",
            "# x\nCPU:0 [LOST 1 EVENTS]\nk-1 [0] . 1.5: block_rq_issue: 8,0 R 512 () 0 + 1 [k]\n",
            "{\"format\":\"drowse-trace\",\"version\":1}\n{\"time_ns\":9,\"type\":\"io\",\"name\":\"read\",\"blocks\":1,\"latency_ns\":2}\n")
        .map(Target::utf8)
        .toList();
  }

  @Override
  public void run(byte[] input) {
    last = 0;
    try {
      long length =
          Recordings.read("w", new ByteArrayInputStream(input), List.of(), this::take, _ -> {});
      Rig.check(length >= last, "a command lies past the end");
    } catch (BadInputException | IOException refusal) {
      Rig.check(
          refusal instanceof IOException || refusal.getMessage().contains("w"),
          "unnamed: " + refusal);
    }
  }

  private void take(long nanos, boolean writing, int bytes) {
    Rig.check(
        nanos >= last && bytes >= 0,
        (writing ? "a write" : "a read") + " is out of order or range");
    last = nanos;
  }
}
