package drowse.launcher.fuzz;

import drowse.vfio.client.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** One parser under fuzzing. Whatever {@link #run} throws is a finding. */
interface Target {
  /** Valid inputs from which the fuzzer starts. */
  List<byte[]> seeds();

  void run(byte[] input) throws IOException;

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** Little-endian fields, as in {@link Wire#fields}. */
  static byte[] bytes(Object... fields) {
    return ByteBufUtil.getBytes(Wire.fields(fields));
  }

  /** The input, followed by enough zeros that its last step is whole. */
  static ByteBuf padded(byte[] input) {
    return Unpooled.wrappedBuffer(Arrays.copyOf(input, input.length + 512));
  }
}
